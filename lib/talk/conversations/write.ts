import type { AccountCaller } from "@/lib/base/caller";
import { config } from "@/lib/base/config/config";
import type { Conversation } from "@/lib/base/db/generated/client";
import { inDatabaseTurn } from "@/lib/base/db/turns";
import { isAppError } from "@/lib/base/errors";
import type { AiProvider } from "@/lib/base/providers";
import { reserveQuota } from "@/lib/records/quota/quota";
import { type Persona, publicView } from "@/lib/talk/avatars/read";
import { providerChosenBy } from "@/lib/talk/replies/choice";
import { streamReply } from "@/lib/talk/replies/live";
import { type ChosenModel, chooseModel } from "@/lib/talk/replies/model";
import { sandboxReply } from "@/lib/talk/replies/sandbox";
import { type SavedReply, saveExchange } from "./save";
import { type Turn, takeTurn } from "./turn";

export interface Asking {
  caller: AccountCaller;
  conversation: Conversation;
  persona: Persona;
  message: string;
  /** Whether the caller sees the text as it is written. */
  streamed: boolean;
  signal: AbortSignal;
}

/** Yields a reply's text and returns it saved. Once begun, it must be read to its end. */
export type Answering = AsyncGenerator<string, SavedReply>;

function modelFor({ caller, conversation, persona: { own } }: Asking): ChosenModel {
  const avatarProvider = own?.provider ?? config().defaultAiProvider;
  const provider = providerChosenBy(caller, conversation.provider, own) ?? avatarProvider;
  // An avatar's model name means nothing to another provider.
  return chooseModel(provider as AiProvider | undefined, provider === avatarProvider ? own?.model : null);
}

function systemPromptFor({ conversation, persona }: Asking): string {
  const given = [conversation.systemPrompt, persona.own?.systemPrompt].find((prompt) => prompt?.trim());
  return given ?? `Your name is ${publicView(persona).name}. ${persona.preset.systemPrompt}`;
}

/** Whether the caller left, or ended the conversation, in the middle of the reply. */
export function isCallersDoing(error: unknown, signal: AbortSignal): boolean {
  return signal.aborted || (isAppError(error) && error.code === "CONFLICT");
}

async function* answerInSandbox({ caller, conversation, persona, message, streamed }: Asking): Answering {
  const askedAt = new Date();
  const reply = yield* sandboxReply(publicView(persona).name, message, streamed);
  return await inDatabaseTurn(caller.accountId, () =>
    saveExchange(caller, conversation, { message, askedAt, reply }),
  );
}

async function* answerLive(asking: Asking, model: ChosenModel, refund: () => Promise<void>): Answering {
  const { caller, conversation, message, streamed, signal } = asking;
  let turn: Turn | undefined;
  let shown = false;
  try {
    turn = await takeTurn(conversation.id, signal);
    const askedAt = new Date();
    const writing = streamReply(
      model,
      { system: systemPromptFor(asking), history: turn.history, message },
      signal,
    );
    let step = await writing.next();
    for (; !step.done; step = await writing.next()) {
      shown = streamed;
      yield step.value;
    }
    turn.stopRenewing();
    return await saveExchange(caller, conversation, { message, askedAt, reply: step.value, turnId: turn.id });
  } catch (error) {
    // A refusal is billed. And leaving just before a stream's end must not make its text free.
    const refused = isAppError(error) && error.code === "CONTENT_REFUSED";
    const counts = refused || (shown && isCallersDoing(error, signal));
    await Promise.all([turn?.abandon(), counts || refund()]);
    throw error;
  }
}

/** Refuses what it can before the reply begins, and charges for it. */
export async function startAnswering(asking: Asking): Promise<Answering> {
  if (asking.caller.environment === "test") return answerInSandbox(asking);
  const model = modelFor(asking);
  const refund = await reserveQuota(asking.caller, 1);
  return answerLive(asking, model, () => refund(1));
}
