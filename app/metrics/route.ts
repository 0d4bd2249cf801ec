import { serve } from "@/lib/http/hosts/next";
import { metrics } from "@/lib/http/metrics";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/metrics", { GET: metrics });
