export * from "../../runtime/text/collections.js";
