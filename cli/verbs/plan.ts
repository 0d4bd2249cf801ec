import { setPlan } from "@/lib/access/accounts/account";
import { databaseUrl } from "@/lib/base/config/config";
import { requestPool } from "@/lib/base/db/pool";
import { Plan } from "@/lib/base/fields";
import { migrate } from "../migrations";
import type { Verb } from "../run";
import type { ProvideServices } from "../services";

export function planVerb(provide: ProvideServices): Verb {
  return {
    takes: ["EMAIL", "free|pro"],
    summary: "Set an account's plan",
    async run(context) {
      const [email = "", name = ""] = context.args;
      const { data: plan } = Plan.safeParse(name.toLowerCase());
      if (!plan) throw new Error(`The plan must be free or pro, not "${name}".`);
      await provide(context, { signIn: false, mayShare: true });
      await migrate(databaseUrl());
      context.launch.defer(() => requestPool().end());
      if ((await setPlan(email, plan, { type: "operator", name: "The operator" })) === 0) {
        throw new Error(`No account has the email ${email}. Its owner must sign in first.`);
      }
      console.log(`${email} is on the ${plan} plan.`);
    },
  };
}
