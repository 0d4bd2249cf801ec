import { type Call, type ClientOptions } from "./transport.ts";
import type * as Api from "./types.ts";
/** A client for one Avatarium server, in Node or a browser. Failures are thrown as `AvatariumError`. */
export declare class Avatarium {
  constructor(options?: ClientOptions);
  /** Any JSON route, by its path after `/v1`. Gives the answer's `data`. */
  request<Data>(path: string, call?: Call): Promise<Data>;
  /** One page of any list. */
  page<Item>(path: string, query?: object, options?: Api.CallOptions): Promise<Api.Page<Item>>;
  /** Every item of any list, fetched page by page as it is read. */
  all<Item>(path: string, query?: object, options?: Api.CallOptions): AsyncGenerator<Item, void>;
  /** Any route that answers with a file. */
  download(path: string, call?: Call): Promise<Blob>;
  me(options?: Api.CallOptions): Promise<Api.Caller>;
  readonly avatars: {
    list: (query?: Api.PageQuery) => Promise<Api.Page<Api.Avatar>>;
    all: () => AsyncGenerator<Api.Avatar, void>;
    get: (id: string, options?: Api.CallOptions) => Promise<Api.Avatar>;
  };
  readonly conversations: {
    create: (body?: Api.NewConversation, options?: Api.CallOptions) => Promise<Api.Conversation>;
    list: (query?: Api.PageQuery) => Promise<Api.Page<Api.Conversation>>;
    all: () => AsyncGenerator<Api.Conversation, void>;
    get: (
      id: string,
      options?: Api.CallOptions,
    ) => Promise<
      Api.Conversation & {
        messages: Api.Message[];
      }
    >;
    end: (id: string, options?: Api.CallOptions) => Promise<Api.Conversation>;
    delete: (id: string) => Promise<Api.Conversation>;
  };
  readonly messages: {
    send: (conversationId: string, message: Api.NewMessage, options?: Api.CallOptions) => Promise<Api.Reply>;
    /** Yields the reply as it is written. It is not retried once its first event has come. */
    stream: (
      conversationId: string,
      message: Api.NewMessage,
      options?: Api.CallOptions,
    ) => AsyncGenerator<Api.ReplyEvent, void>;
  };
  readonly speech: {
    create: (body: Api.SpeechRequest, options?: Api.CallOptions) => Promise<Blob>;
    voices: (provider?: Api.SpeechProvider) => AsyncGenerator<Api.Voice, void>;
  };
  readonly tokens: {
    /** On a server, with a secret key: a token to hand to a browser. */
    create: (body: { avatarId: string; ttlSeconds?: number }) => Promise<Api.ClientToken>;
    /** With no credential: a token for a published avatar. */
    forVisitor: (shortId: string, password?: string) => Promise<Api.ClientToken>;
  };
}
