// A user's program on the types that openapi-typescript generates, with its default settings.
import createClient from "openapi-fetch";
import type { components, operations, paths } from "./generated";

type Schemas = components["schemas"];

const [baseUrl, signIn, address] = process.argv.slice(2);
const clientOf = (credential: string | undefined) =>
  createClient<paths>({
    baseUrl,
    headers: { authorization: `Bearer ${credential}`, "x-forwarded-for": address },
  });

async function succeeded<Data>(
  call: Promise<{ data?: Data; error?: Schemas["Failure"] }>,
): Promise<NonNullable<Data>> {
  const { data, error } = await call;
  if (!data) throw new Error(error?.error.message);
  return data;
}

const owner = clientOf(signIn);
const avatar = await succeeded(owner.POST("/v1/avatars", { body: { name: "Guide" } }));
const shortId: string = avatar.data.shortId;
const scopes: Schemas["Scope"][] = ["conversations:write", "messages:write", "tts:write"];
const key = await succeeded(
  owner.POST("/v1/keys", { body: { name: "Generated", environment: "test", scopes } }),
);
const api = clientOf(key.data.key);

const conversation = await succeeded(api.POST("/v1/conversations", { body: { avatarId: avatar.data.id } }));
const path = { id: conversation.data.id };
const header = { "Idempotency-Key": "first" };
const body = { content: "Hello" };
const sent = await succeeded(api.POST("/v1/conversations/{id}/messages", { params: { path, header }, body }));
const reply: Schemas["Reply"] = sent.data;

const events = await succeeded(
  api.POST("/v1/conversations/{id}/messages/stream", { params: { path }, body, parseAs: "text" }),
);
const streamed = [...events.matchAll(/^event: message\ndata: (.*)/gm)]
  .map(([, data]): Schemas["ReplyDelta"] => JSON.parse(data))
  .reduce((text, { delta }) => text + delta, "");

const speech = await succeeded(api.POST("/v1/tts", { body: { text: "Hello" }, parseAs: "blob" }));
const refusal: Schemas["ErrorCode"] | undefined = (await api.GET("/v1/conversations")).error?.error.code;

// @ts-expect-error There is no such scope.
export const unknownScope: Schemas["NewKey"]["scopes"] = ["everything"];
// @ts-expect-error A health check has no conflicts.
export type Conflict = operations["checkThatTheServerIsUp"]["responses"][409];

console.log(JSON.stringify({ shortId, reply, streamed, audioType: speech.type, refusal }));
