import type { z } from "zod";
import type { AccountCaller } from "@/lib/base/caller";
import { config } from "@/lib/base/config/config";
import type { Conversation } from "@/lib/base/db/generated/client";
import { AppError, isAppError } from "@/lib/base/errors";
import { toStorable } from "@/lib/base/fields";
import type { AiProvider } from "@/lib/base/providers";
import { reserveQuota } from "@/lib/records/quota/quota";
import { findPersona, type Persona, publicView } from "@/lib/talk/avatars/read";
import { streamReply } from "@/lib/talk/replies/live";
import { type ChosenModel, chooseModel } from "@/lib/talk/replies/model";
import { sandboxReply } from "@/lib/talk/replies/sandbox";
import { chooseSpeaker, type Speaker } from "@/lib/talk/speaking/speaker";
import { MAX_SPOKEN_CHARACTERS } from "@/lib/talk/speech/schemas";
import { findConversation } from "./conversations";
import { type NewMessage, Reply } from "./message-schemas";
import { takeTurn } from "./turn";

export type ReplyEvent =
  | { event: "message"; data: { delta: string } }
  | { event: "audio"; data: { url: string } }
  | { event: "done"; data: z.output<typeof Reply> };

/** Its return value is the reply that the last event carries. */
export type ReplyStream = AsyncGenerator<ReplyEvent, z.input<typeof Reply>>;

function modelFor(conversation: Conversation, { own }: Persona): ChosenModel {
  const avatarProvider = own?.provider ?? config().defaultAiProvider;
  const provider = conversation.provider ?? avatarProvider;
  // An avatar's model name means nothing to another provider.
  return chooseModel(provider as AiProvider | undefined, provider === avatarProvider ? own?.model : null);
}

function systemPromptFor(conversation: Conversation, persona: Persona): string {
  const fallback = `Your name is ${publicView(persona).name}. ${persona.preset.systemPrompt}`;
  return conversation.systemPrompt || persona.own?.systemPrompt || fallback;
}

/** A reply that cannot be spoken, such as "...", is no fault of the caller's and goes without audio. */
async function toAudioUrl(speaker: Speaker, reply: string, signal: AbortSignal): Promise<string | undefined> {
  try {
    const { contentType, bytes } = await speaker.speak(
      [...reply].slice(0, MAX_SPOKEN_CHARACTERS).join(""),
      signal,
    );
    return `data:${contentType};base64,${bytes.toString("base64")}`;
  } catch (error) {
    if (isAppError(error) && error.code === "BAD_REQUEST") return undefined;
    throw error;
  }
}

/**
 * Whatever can be refused up front is refused before this resolves. The stream must then be read
 * to its end, which saves the whole turn or else gives back the turn and the quota.
 */
export async function sendMessage(
  caller: AccountCaller,
  id: string,
  { content, generateTTS, ttsProvider, voice, stream }: z.output<typeof NewMessage>,
  signal: AbortSignal,
): Promise<ReplyStream> {
  const conversation = await findConversation(caller, id);
  const persona = await findPersona(caller.accountId, conversation.avatarId);
  if (!persona) throw new AppError("CONFLICT", "This conversation's avatar was deleted.");
  const name = publicView(persona).name;
  const system = systemPromptFor(conversation, persona);

  const turn = await takeTurn(id, signal);
  try {
    const model = caller.environment === "live" ? modelFor(conversation, persona) : undefined;
    const speaker = generateTTS
      ? chooseSpeaker(caller.environment, { provider: ttsProvider, voice }, persona)
      : undefined;
    const paidCalls = (model ? 1 : 0) + (speaker?.paid ? 1 : 0);
    const refund = await reserveQuota(caller, paidCalls);

    async function* reply(): ReplyStream {
      let text = "";
      let saved = false;
      try {
        const deltas = model
          ? streamReply(
              model,
              { system, messages: [...(await turn.history()), { role: "user", content }] },
              signal,
            )
          : sandboxReply(name, content);
        for await (const delta of deltas) {
          text += delta;
          yield { event: "message", data: { delta } };
        }
        const audioUrl = speaker && (await toAudioUrl(speaker, text, signal));
        const result = { ...(await turn.save(content, toStorable(text))), audioUrl, sandbox: !model };
        saved = true;
        if (audioUrl) yield { event: "audio", data: { url: audioUrl } };
        yield { event: "done", data: Reply.parse(result) };
        return result;
      } catch (error) {
        // Leaving, or ending the conversation, just before a stream's end must not make its text free.
        const callersDoing = signal.aborted || (isAppError(error) && error.code === "CONFLICT");
        await refund(model && stream && text && callersDoing ? paidCalls - 1 : paidCalls);
        throw error;
      } finally {
        if (!saved) await turn.abandon();
      }
    }
    return reply();
  } catch (error) {
    await turn.abandon();
    throw error;
  }
}

export async function wholeReply(events: ReplyStream): Promise<z.input<typeof Reply>> {
  for (;;) {
    const step = await events.next();
    if (step.done) return step.value;
  }
}
