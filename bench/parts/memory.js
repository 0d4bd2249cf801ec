// Well-formed keys that do not exist, from ever new addresses, so that each call costs a look-up and a bucket.
import { execFileSync } from "node:child_process";
import { familyOf } from "../../test/support/processes.js";
import { Load } from "../load.js";
import { rowsOf } from "../options.js";
import { format, printFact } from "../report.js";
import { wellFormedKey } from "../seed/keys.js";

const CALLS = rowsOf(500_000);
const MOST_SPELLS = 300;

/** Of the app's two processes together: the API's, and that of Next.js, which renames itself. */
function residentMegabytes(launcherPid) {
  const lines = execFileSync("ps", ["-o", "rss=,command=", "-p", familyOf(launcherPid).join()]).toString();
  const sizes = [...lines.matchAll(/(\d+) (?:next-server|.*app-server\.js)/g)];
  return sizes.reduce((sum, [, kilobytes]) => sum + kilobytes / 1024, 0);
}

export async function measure(stage) {
  const app = await stage.startApp();
  const keys = Array.from({ length: 10_000 }, () => wellFormedKey());
  const load = new Load(`${app.url}/v1/me`, keys, { expected: 401 });
  printFact("Memory before the calls, MB", format(residentMegabytes(app.program.pid)));

  const fifths = [0, 0, 0, 0, 0];
  for (let spell = 0, refused = 0, sent = 0; refused < CALLS; spell++) {
    if (spell === MOST_SPELLS) throw new Error(`Only ${refused} calls were refused.`);
    const result = await load.run({ seconds: 2, leadIn: 0, firstAddress: sent });
    [refused, sent] = [refused + result.right, sent + result.sent];
    const fifth = Math.min(4, Math.floor((5 * refused) / CALLS));
    fifths[fifth] = Math.max(fifths[fifth], residentMegabytes(app.program.pid));
  }
  printFact(`**Most memory over ${format(CALLS)} refused calls, MB**`, format(Math.max(...fifths)));
  printFact("Most in each fifth of them, MB", fifths.map(format).join(", "));
  printFact("**Memory in the last fifth, against the third**", format(fifths[4] / fifths[2]));
}
