import { defineConfig } from "prisma/config";

// Not `env()`: that would make `prisma generate` demand a database.
export default defineConfig({
  schema: "prisma",
  migrations: { path: "prisma/migrations" },
  datasource: { url: process.env.DATABASE_URL },
});
