import { GET as health } from "@/app/health/route";
import { GET as metrics } from "@/app/metrics/route";
import { GET as ready } from "@/app/ready/route";
import type { Resource } from "@/lib/http/declaration";

/** The routes outside `/v1`, which the app and the gateway both serve. */
export const PROBES: Resource[] = [health, ready, metrics].map(({ resource }) => resource);
