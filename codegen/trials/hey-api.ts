// A user's program on the client that @hey-api/openapi-ts generates, with its default settings.
import * as api from "./generated";
import { client } from "./generated/client.gen";

const [baseUrl, signIn, address = ""] = process.argv.slice(2);
client.setConfig({ baseUrl, auth: signIn, headers: { "x-forwarded-for": address } });
const throwOnError = true;

const avatar = await api.createAnAvatar({ body: { name: "Guide" }, throwOnError });
const shortId: string = avatar.data.data.shortId;
const scopes: api.Scope[] = ["conversations:write", "messages:write", "tts:write"];
const key = await api.createAnApiKey({
  body: { name: "Generated", environment: "test", scopes },
  throwOnError,
});
client.setConfig({ auth: key.data.data.key });

const conversation = await api.createAConversation({ body: { avatarId: avatar.data.data.id }, throwOnError });
const path = { id: conversation.data.data.id };
const headers = { "Idempotency-Key": "first" };
const sent = await api.sendAMessage({ path, headers, body: { content: "Hello" }, throwOnError });
const reply: api.Reply = sent.data.data;

let streamed = "";
const { stream } = await api.streamAReply({ path, body: { content: "Hello" }, sseMaxRetryAttempts: 1 });
for await (const data of stream) if ("delta" in data) streamed += data.delta;

const speech = await api.speakText({ body: { text: "Hello" }, throwOnError });
const refusal: api.ErrorCode | undefined = (await api.listConversations()).error?.error.code;

// @ts-expect-error There is no such scope.
export const unknownScope: api.NewKey["scopes"] = ["everything"];
// @ts-expect-error A health check has no conflicts.
export type Conflict = api.CheckThatTheServerIsUpErrors[409];

console.log(JSON.stringify({ shortId, reply, streamed, audioType: speech.data.type, refusal }));
