import { provideLocalServices } from "../local/provide";
import { runCli } from "../run";
import { serverVerbs } from "../verbs/index";
import { devVerb } from "../verbs/start";
import { tokenVerb } from "../verbs/token";

await runCli({ ...serverVerbs(provideLocalServices), token: tokenVerb, dev: devVerb(provideLocalServices) });
