export { memoize, memoizeText } from "../../runtime/text/memoize.js";
