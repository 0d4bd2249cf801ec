import type { AccountCaller } from "@/lib/base/caller";
import { inDatabaseTurn } from "@/lib/base/db/turns";
import { conflict } from "@/lib/base/errors";
import { interleave, returnOf } from "@/lib/base/generators";
import { findPersona } from "@/lib/talk/avatars/read";
import { Narration } from "@/lib/talk/speaking/narration";
import { chooseSpeaker } from "@/lib/talk/speaking/speaker";
import { findConversation } from "./conversations";
import { type NewMessage, Reply, type ReplyEvent } from "./message-schemas";
import type { SavedReply } from "./save";
import { requireOpen } from "./turn";
import { type Answering, isCallersDoing, startAnswering } from "./write";

type Events<Result = void> = AsyncGenerator<ReplyEvent, Result>;

/** The text is saved before its speech is waited for, so nothing that befalls the voice can lose it. */
interface Sending {
  answering: Answering;
  narration?: Narration;
}

async function prepare(
  caller: AccountCaller,
  id: string,
  { content, generateTTS, ttsProvider, voice, stream = false }: NewMessage,
  signal: AbortSignal,
): Promise<Sending> {
  const conversation = await inDatabaseTurn(caller.accountId, () => findConversation(caller, id));
  const persona = await findPersona(caller.accountId, conversation.avatarId);
  if (!persona) throw conflict("This conversation's avatar was deleted.");
  requireOpen(conversation);
  const speaker = generateTTS ? chooseSpeaker(caller, { provider: ttsProvider, voice }, persona) : undefined;
  return {
    narration: speaker && new Narration(speaker, signal),
    answering: await startAnswering({
      caller,
      conversation,
      persona,
      message: content,
      streamed: stream,
      signal,
    }),
  };
}

async function withSpeech(reply: SavedReply, narration?: Narration): Promise<SavedReply> {
  const audioUrl = await narration?.whole(reply.content);
  return { ...reply, audioUrl, audioError: narration?.error };
}

async function* textEvents(answering: Answering, narration?: Narration): Events<SavedReply> {
  for (;;) {
    const step = await answering.next();
    if (step.done) return step.value;
    narration?.add(step.value);
    yield { event: "message", data: { delta: step.value } };
  }
}

async function* textThenSpeech({ answering, narration }: Sending): Events {
  const reply = await withSpeech(yield* textEvents(answering), narration);
  if (reply.audioUrl) yield { event: "audio", data: { url: reply.audioUrl } };
  yield { event: "done", data: Reply.parse(reply) };
}

async function* textWithSpeech(answering: Answering, narration: Narration, signal: AbortSignal): Events {
  let reply: SavedReply | undefined;
  async function* text(): Events {
    try {
      reply = yield* textEvents(answering, narration);
    } catch (error) {
      narration.cancel(isCallersDoing(error, signal));
      throw error;
    }
    narration.finish();
    yield { event: "message", data: { delta: "", written: Reply.parse(reply) } };
  }
  async function* speech(): Events {
    for await (const data of narration.pieces()) yield { event: "audio", data };
  }
  yield* interleave(text(), speech());
  yield { event: "done", data: Reply.parse({ ...reply, audioError: narration.error }) };
}

export async function sendMessage(
  caller: AccountCaller,
  id: string,
  message: NewMessage,
  signal: AbortSignal,
): Promise<SavedReply> {
  const { answering, narration } = await prepare(caller, id, message, signal);
  return withSpeech(await returnOf(answering), narration);
}

/**
 * Whatever can be refused up front is refused before this resolves. The events must then be read
 * to their end, which saves the turn or else gives back the turn and the quota.
 */
export async function streamMessage(
  caller: AccountCaller,
  id: string,
  message: NewMessage,
  signal: AbortSignal,
): Promise<Events> {
  const sending = await prepare(caller, id, { ...message, stream: true }, signal);
  return message.streamAudio && sending.narration
    ? textWithSpeech(sending.answering, sending.narration, signal)
    : textThenSpeech(sending);
}
