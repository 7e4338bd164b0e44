/** Chapter 14 of the standard. */
import "./accessors.ts";
import "./lists.ts";
import "./mapping.ts";
import "./properties.ts";
import "./searching.ts";
import "./sets.ts";
import "./trees.ts";

export { ListBuilder, listLength } from "./walking.ts";
