import { writeFileSync } from "node:fs";
import { formatManifestSchema } from "../src/emit/draft-files.js";

writeFileSync(new URL("../manifest.schema.json", import.meta.url), formatManifestSchema());
