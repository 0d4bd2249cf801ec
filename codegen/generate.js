// Writes the JavaScript package's types. Run it after any change to a route's input or output.
import { writeFileSync } from "node:fs";
import { prepareCheckout } from "../scripts/checkout.js";
import { PACKAGE_TYPES, packageTypes } from "./package-types.js";

// That installs the dependencies and generates the database client, which the routes import.
await prepareCheckout(["cli"]);
const { declaredDocument } = await import("./document.js");
writeFileSync(PACKAGE_TYPES, await packageTypes(await declaredDocument()));
