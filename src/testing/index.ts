/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
import "../errors/esm-bundle";

export { createTestBean } from "./test-bean";
export type { TestBean, TestBeanOptions } from "./test-bean";
