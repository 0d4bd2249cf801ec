import { serve } from "@/lib/http/hosts/next";

// With no routes, every request gets the contract's 404 instead of a page.
export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1", {});
