// A compiled context imports this where it may read a file in an encoding that Node lacks, so that a bundle holds it.
import * as iconv from "iconv-lite";
import { charsetLibrary } from "../resources/charsets";

charsetLibrary.loaded = iconv;
