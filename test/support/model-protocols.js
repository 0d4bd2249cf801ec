// Each provider's streaming format, as its API reference gives it.

const data = (value) => `data: ${JSON.stringify(value)}\n\n`;
const event = (value) => `event: ${value.type}\n${data(value)}`;

const chunk = (delta, finish_reason = null) =>
  data({
    id: "chatcmpl-1",
    object: "chat.completion.chunk",
    created: 1,
    model: "m",
    choices: [{ index: 0, delta, finish_reason }],
  });

export const DONE = "data: [DONE]\n\n";

const closing = (reason) => chunk({}, reason) + DONE;

// A failure is given as its status, message and code.
const chatCompletions = {
  path: /^[^?]*\/chat\/completions(\?|$)/,
  keyOf: (headers) => headers.authorization?.replace("Bearer ", ""),
  read: ({ messages, model, max_tokens, max_completion_tokens, reasoning_effort }) => ({
    model,
    maxTokens: max_tokens ?? max_completion_tokens,
    reasoning: reasoning_effort,
    system: messages.find(({ role }) => role === "system" || role === "developer")?.content,
    messages: messages
      .filter(({ role }) => role === "user" || role === "assistant")
      .map(({ content }) => content),
  }),
  start: chunk({ role: "assistant", content: "" }),
  text: (content) => chunk({ content }),
  thought: (reasoning) => chunk({ reasoning }),
  ping: ": ping\n\n",
  end: closing("stop"),
  endAtLimit: closing("length"),
  endFiltered: closing("content_filter"),
  failure: (message, _status, code = "error") => ({
    error: { message, type: "invalid_request_error", code },
  }),
  tooLarge: [400, "This model's maximum context length is 8000 tokens.", "context_length_exceeded"],
  noSuchModel: [404, "The model does not exist or you do not have access to it.", "model_not_found"],
  blocked: [400, "Invalid prompt: your prompt was flagged.", "invalid_prompt"],
};

const candidate = (text, more) =>
  data({ candidates: [{ content: { role: "model", parts: [{ text }] }, index: 0, ...more }] });

const stopping = (stop_reason) =>
  event({ type: "content_block_stop", index: 0 }) +
  event({ type: "message_delta", delta: { stop_reason, stop_sequence: null }, usage: { output_tokens: 2 } }) +
  event({ type: "message_stop" });

export const MODEL_PROTOCOLS = {
  openai: chatCompletions,
  groq: {
    ...chatCompletions,
    tooLarge: [
      413,
      "Request too large for model on tokens per minute (TPM): Limit 8000.",
      "rate_limit_exceeded",
    ],
    noSuchModel: [
      400,
      "The model has been decommissioned and is no longer supported.",
      "model_decommissioned",
    ],
  },
  custom: {
    ...chatCompletions,
    blocked: [400, "The response was filtered due to the prompt.", "content_filter"],
  },
  gemini: {
    path: /\/models\/([^/]+):streamGenerateContent\?alt=sse(&|$)/,
    keyOf: (headers) => headers["x-goog-api-key"],
    read: ({ contents, systemInstruction, generationConfig }, url) => ({
      model: /models\/([^:]+)/.exec(url)[1],
      maxTokens: generationConfig.maxOutputTokens,
      reasoning: generationConfig.thinkingConfig?.thinkingLevel,
      system: systemInstruction?.parts[0].text,
      messages: contents.map(({ parts }) => parts[0].text),
    }),
    start: "",
    text: (text) => candidate(text),
    thought: (text) =>
      data({ candidates: [{ content: { role: "model", parts: [{ text, thought: true }] } }] }),
    ping: "\r\n",
    end: candidate("", { finishReason: "STOP" }),
    endAtLimit: candidate("", { finishReason: "MAX_TOKENS" }),
    endFiltered: candidate("", { finishReason: "SAFETY" }),
    tooLarge: [400, "The input token count (9000) exceeds the maximum number of tokens allowed (8000)."],
    noSuchModel: [404, "models/retired is not found for API version v1beta."],
    blocked: data({ promptFeedback: { blockReason: "PROHIBITED_CONTENT" } }),
    failure: (message, code) => ({ error: { code, message, status: "UNAVAILABLE" } }),
  },
  anthropic: {
    path: /^[^?]*\/messages(\?|$)/,
    keyOf: (headers) => headers["anthropic-version"] && headers["x-api-key"],
    read: ({ messages, system, model, max_tokens, thinking }) => ({
      model,
      maxTokens: max_tokens,
      reasoning: thinking?.type,
      system: system?.[0].text,
      messages: messages.map(({ content }) => content[0].text),
    }),
    start:
      event({
        type: "message_start",
        message: {
          id: "msg_1",
          type: "message",
          role: "assistant",
          content: [],
          model: "m",
          stop_reason: null,
          usage: { input_tokens: 1, output_tokens: 1 },
        },
      }) + event({ type: "content_block_start", index: 0, content_block: { type: "text", text: "" } }),
    text: (text) => event({ type: "content_block_delta", index: 0, delta: { type: "text_delta", text } }),
    thought: (thinking) =>
      event({ type: "content_block_start", index: 1, content_block: { type: "thinking", thinking: "" } }) +
      event({ type: "content_block_delta", index: 1, delta: { type: "thinking_delta", thinking } }) +
      event({ type: "content_block_stop", index: 1 }),
    ping: event({ type: "ping" }),
    end: stopping("end_turn"),
    endAtLimit: stopping("max_tokens"),
    endFiltered: stopping("refusal"),
    tooLarge: [400, "prompt is too long: 9000 tokens > 8000 maximum"],
    noSuchModel: [404, "model: retired"],
    blocked: [400, "Output blocked by content filtering policy"],
    failure: (message) => ({ type: "error", error: { type: "api_error", message } }),
  },
};
