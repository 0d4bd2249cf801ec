import type { Avatarium, Environment } from "@avatarium/js";
import { useApi } from "../data/context";

export function useSession(): { apiIn(environment: Environment): Avatarium } {
  const clients = { live: useApi("live"), test: useApi("test") };
  return { apiIn: (environment) => clients[environment] };
}
