import type { Verb } from "../run";
import type { ProvideServices } from "../services";
import { planVerb, suspensionVerb } from "./accounts";
import { doctorVerb } from "./doctor";
import { gatewayVerb } from "./gateway";
import { migrateVerb } from "./migrate";
import { startVerb } from "./start";
import { workerVerb } from "./worker";

/** The verbs that work with or without local services. */
export function serverVerbs(provide: ProvideServices): Record<string, Verb> {
  return {
    start: startVerb(provide),
    gateway: gatewayVerb(provide),
    worker: workerVerb(provide),
    migrate: migrateVerb(provide),
    plan: planVerb(provide),
    suspend: suspensionVerb(provide, true),
    resume: suspensionVerb(provide, false),
    doctor: doctorVerb(provide),
  };
}
