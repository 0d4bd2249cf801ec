import { forwardAuth } from "@/lib/http/forward-auth";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/auth/verify", { GET: forwardAuth });
