// Generated from the API's route declarations by `npm run generate`. Do not edit.

export interface components {
  schemas: {
    Account: {
      id: string;
      email: string | null;
      name: string | null;
      /** @enum {string} */
      plan: "free" | "pro";
      /** Format: date-time */
      createdAt: string;
      limits: {
        requestsPerMinute: number;
        burst: number;
        activeKeys: number;
      };
      /** @description Paid calls this month */
      quota: {
        used: number;
        limit: number;
        /** Format: date-time */
        resetsAt: string;
      };
      /** @description What the operator has configured */
      providers: {
        replies: ("groq" | "openai" | "gemini" | "anthropic" | "custom")[];
        speech: ("local" | "google" | "elevenlabs")[];
      };
    };
    ApiKey: {
      id: string;
      name: string;
      /** @enum {string} */
      environment: "live" | "test";
      /** @enum {string} */
      kind: "secret" | "browser";
      preview: string;
      /** @enum {string} */
      status: "active" | "paused" | "expired" | "revoked";
      paused: boolean;
      scopes: string[];
      allowedOrigins: string[];
      allowedIps: string[];
      expiresAt: string | null;
      revokedAt: string | null;
      successorId: string | null;
      /** @description When a rotation's grace ends */
      sunsetAt: string | null;
      leak: {
        source: string;
        url: string | null;
        dismissed: boolean;
      } | null;
      /** Format: date-time */
      createdAt: string;
      lastUsedAt: string | null;
      lastUsedFrom: {
        address: string;
        origin: string | null;
        userAgent: string | null;
      } | null;
      usedScopes: string[];
      advice: ("unused" | "expiring" | "seen_in_browser" | "narrow_scopes")[];
    };
    AuditEvent: {
      id: string;
      /**
       * @example account.created
       * @example account.updated
       * @example account.signed_out_everywhere
       * @example plan.changed
       * @example key.created
       * @example key.updated
       * @example key.paused
       * @example key.resumed
       * @example key.rotated
       * @example key.revoked
       * @example key.leaked
       */
      action: string;
      /** @description user, operator, finder or github */
      actorType: string;
      actor: string;
      address: string | null;
      userAgent: string | null;
      targetId: string;
      targetName: string | null;
      /** @description What changed */
      details: unknown;
      /** Format: date-time */
      createdAt: string;
    };
    Avatar: {
      id: string;
      name: string;
      preset: string;
      isPreset: boolean;
      greeting: string;
      voice: string | null;
      /** @description This and the fields below are for the avatar's owner only */
      shortId?: string;
      systemPrompt?: string | null;
      provider?: string | null;
      model?: string | null;
      published?: boolean;
      /** @enum {string} */
      pageEnvironment?: "live" | "test";
      hasPassword?: boolean;
      allowedOrigins?: string[];
      /** Format: date-time */
      createdAt?: string;
    };
    BudgetEventData: {
      /**
       * @description Whose budget. For visitor, an address met the daily limit of the avatar that id names
       * @enum {string}
       */
      kind: "account" | "avatar" | "key" | "visitor";
      id: string;
      name: string | null;
      /** @description The UTC month, as 2026-01 */
      month: string;
      limit: number;
      used: number;
    };
    BudgetExhaustedEvent: {
      /** @constant */
      type: "budget.exhausted";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["BudgetEventData"];
    };
    BudgetWarningEvent: {
      /** @constant */
      type: "budget.warning";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["BudgetEventData"];
    };
    Caller: {
      /** @enum {string} */
      type: "api_key" | "jwt" | "client_token";
      accountId: string;
      /** @enum {string} */
      plan: "free" | "pro";
      /** @enum {string} */
      environment: "live" | "test";
      scopes: (
        | "conversations:read"
        | "conversations:write"
        | "messages:write"
        | "avatars:read"
        | "tts:write"
      )[];
      keyId?: string;
    };
    ClientToken: {
      token: string;
      /** Format: date-time */
      expiresAt: string;
    };
    Conversation: {
      /** Format: uuid */
      id: string;
      avatarId: string;
      /** @enum {string} */
      environment: "live" | "test";
      /** @enum {string} */
      status: "active" | "ended";
      /** @description The start of its first message */
      title: string | null;
      provider: string | null;
      /** @description For secret keys and sign-in tokens only */
      systemPrompt?: string | null;
      messageCount: number;
      /** Format: date-time */
      createdAt: string;
      endedAt: string | null;
    };
    ConversationEndedEvent: {
      /** @constant */
      type: "conversation.ended";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["ConversationEventData"];
    };
    ConversationEventData: {
      id: string;
      avatarId: string;
      /** @enum {string} */
      environment: "live" | "test";
      messageCount: number;
      /** Format: date-time */
      createdAt: string;
      endedAt: string | null;
    };
    ConversationStartedEvent: {
      /** @constant */
      type: "conversation.started";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["ConversationEventData"];
    };
    /** @enum {string} */
    ErrorCode:
      | "BAD_REQUEST"
      | "UNAUTHORIZED"
      | "INVALID_API_KEY"
      | "TOKEN_EXPIRED"
      | "TOKEN_INVALID"
      | "INVALID_PASSWORD"
      | "FORBIDDEN"
      | "INSUFFICIENT_SCOPE"
      | "ORIGIN_NOT_ALLOWED"
      | "IP_NOT_ALLOWED"
      | "QUOTA_EXCEEDED"
      | "ACCOUNT_SUSPENDED"
      | "NOT_FOUND"
      | "METHOD_NOT_ALLOWED"
      | "CONFLICT"
      | "PAYLOAD_TOO_LARGE"
      | "CONTENT_REFUSED"
      | "RATE_LIMITED"
      | "INTERNAL_ERROR"
      | "SERVICE_UNAVAILABLE"
      | "PROVIDER_ERROR"
      | "PROVIDER_NOT_CONFIGURED";
    Failure: {
      error: {
        code: components["schemas"]["ErrorCode"];
        message: string;
        /** @description With BAD_REQUEST only */
        details?: components["schemas"]["FieldError"][];
      };
    };
    FieldError: {
      field: string;
      message: string;
    };
    KeyCreatedEvent: {
      /** @constant */
      type: "key.created";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["KeyEventData"];
    };
    KeyEventData: {
      id: string;
      name: string;
      /** @enum {string} */
      environment: "live" | "test";
      /** @enum {string} */
      kind: "secret" | "browser" | "management";
      preview: string;
      /** @default null */
      externalId: string | null;
      scopes: string[];
      expiresAt: string | null;
    };
    KeyExpiringEvent: {
      /** @constant */
      type: "key.expiring";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["KeyEventData"];
    };
    KeyLeakEventData: {
      id: string;
      name: string;
      /** @enum {string} */
      environment: "live" | "test";
      /** @enum {string} */
      kind: "secret" | "browser" | "management";
      preview: string;
      /** @default null */
      externalId: string | null;
      scopes: string[];
      expiresAt: string | null;
      /** @description github or finder */
      source: string;
      /**
       * @description Where it was found
       * @default null
       */
      url: string | null;
    };
    KeyLeakedEvent: {
      /** @constant */
      type: "key.leaked";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["KeyLeakEventData"];
    };
    KeyRevokedEvent: {
      /** @constant */
      type: "key.revoked";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["KeyEventData"];
    };
    KeyRotatedEvent: {
      /** @constant */
      type: "key.rotated";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["KeyRotationEventData"];
    };
    KeyRotationEventData: {
      id: string;
      name: string;
      /** @enum {string} */
      environment: "live" | "test";
      /** @enum {string} */
      kind: "secret" | "browser" | "management";
      preview: string;
      /** @default null */
      externalId: string | null;
      scopes: string[];
      expiresAt: string | null;
      successorId: string;
      /**
       * Format: date-time
       * @description When this key stops working
       */
      sunsetAt: string;
    };
    KeyUpdateEventData: {
      id: string;
      name: string;
      /** @enum {string} */
      environment: "live" | "test";
      /** @enum {string} */
      kind: "secret" | "browser" | "management";
      preview: string;
      /** @default null */
      externalId: string | null;
      scopes: string[];
      expiresAt: string | null;
      paused: boolean;
      /** @description The names of the fields that changed */
      changed: string[];
    };
    KeyUpdatedEvent: {
      /** @constant */
      type: "key.updated";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["KeyUpdateEventData"];
    };
    MemberAddedEvent: {
      /** @constant */
      type: "member.added";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["MemberEventData"];
    };
    MemberEventData: {
      id: string;
      email: string | null;
      name: string | null;
      /** @enum {string} */
      role: "viewer" | "developer" | "owner";
    };
    MemberRemovedEvent: {
      /** @constant */
      type: "member.removed";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["MemberEventData"];
    };
    MessageCreatedEvent: {
      /** @constant */
      type: "message.created";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["MessageEventData"];
    };
    MessageEventData: {
      id: string;
      conversationId: string;
      avatarId: string;
      /** @enum {string} */
      environment: "live" | "test";
      /** @enum {string} */
      role: "user" | "assistant";
      content: string;
      /** Format: date-time */
      createdAt: string;
    };
    Meta: {
      requestId: string;
    };
    PageMeta: {
      requestId: string;
      /** @description The next page's `cursor`, or null on the last */
      nextCursor: string | null;
    };
    Reply: {
      id: string;
      /** Format: uuid */
      conversationId: string;
      /** @enum {string} */
      role: "user" | "assistant";
      content: string;
      /** Format: date-time */
      createdAt: string;
      /** @description A data URI */
      audioUrl?: string;
      sandbox: boolean;
    };
    Request: {
      id: string;
      /** @description The same as `id`: the request's X-Request-Id */
      requestId: string;
      keyId: string;
      keyName: string;
      endpoint: string;
      status: number;
      errorCode: string | null;
      /** @description The true reason for a refusal */
      reason: string | null;
      address: string;
      origin: string | null;
      userAgent: string | null;
      durationMs: number;
      /** Format: date-time */
      createdAt: string;
    };
    TestEventData: {
      /** @description The endpoint's */
      id: string;
    };
    Usage: {
      total: number;
      series: {
        /** Format: date-time */
        time: string;
        succeeded: number;
        failed: number;
        rateLimited: number;
      }[];
      byEndpoint: {
        endpoint: string;
        count: number;
      }[];
      byStatus: {
        status: number;
        count: number;
      }[];
    };
    Voice: {
      id: string;
      name: string;
      /** @enum {string} */
      provider: "local" | "google" | "elevenlabs";
      language: string | null;
    };
    WebhookTestEvent: {
      /** @constant */
      type: "webhook.test";
      /** Format: date-time */
      timestamp: string;
      data: components["schemas"]["TestEventData"];
    };
    listAuditEventsQuery: {
      /** @default 20 */
      limit?: number;
      /** @description `meta.nextCursor` from the page before */
      cursor?: string;
    };
    verifyACredentialForAProxyQuery: {
      /** @description Scopes that the credential must have, with commas between */
      scope?: string[] | string;
    };
    listAvatarsQuery: {
      /** @default 20 */
      limit?: number;
      /** @description `meta.nextCursor` from the page before */
      cursor?: string;
    };
    listConversationsQuery: {
      /** @default 20 */
      limit?: number;
      /** @description `meta.nextCursor` from the page before */
      cursor?: string;
    };
    listApiKeysQuery: {
      /** @default 20 */
      limit?: number;
      /** @description `meta.nextCursor` from the page before */
      cursor?: string;
      /**
       * @description Only keys that were revoked as leaked
       * @constant
       */
      leaked?: "true";
    };
    getKeyUsageQuery: {
      /**
       * @default 24h
       * @enum {string}
       */
      range?: "24h" | "7d" | "30d";
    };
    listRequestsQuery: {
      /** @default 20 */
      limit?: number;
      /** @description `meta.nextCursor` from the page before */
      cursor?: string;
      keyId?: string;
      requestId?: string;
      status?: string;
    };
    listVoicesQuery: {
      /** @default 20 */
      limit?: number;
      /** @description `meta.nextCursor` from the page before */
      cursor?: string;
      /** @enum {string} */
      provider?: "local" | "google" | "elevenlabs";
    };
  };
  responses: never;
  parameters: never;
  requestBodies: never;
  headers: never;
  pathItems: never;
}

export type Schemas = components["schemas"];
