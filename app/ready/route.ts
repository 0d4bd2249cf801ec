import { readiness } from "@/lib/http/health";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/ready", { GET: readiness });
