import { flag, optional } from "../declarations";
import { asBoolean, asList, type AttributeProperty } from "./attribute-properties";

/** The attributes that every element which loads properties files has. */
export const FILE_ATTRIBUTES = {
  location: optional("The files to load, separated by commas. A later one wins over an earlier."),
  "ignore-resource-not-found": flag("Whether a missing file is passed over."),
  "local-override": flag("Whether the properties given here win over those from elsewhere."),
};

export const FILE_PROPERTIES: Readonly<Record<keyof typeof FILE_ATTRIBUTES, AttributeProperty>> = {
  location: ["locations", asList],
  "ignore-resource-not-found": ["ignoreResourceNotFound", asBoolean],
  "local-override": ["localOverride", asBoolean],
};
