import { PageQuery, pageOfList } from "@/lib/base/paging";
import { SpeechProvider } from "@/lib/base/providers";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";
import { listVoices } from "@/lib/talk/speech/engines";
import { Voice } from "@/lib/talk/speech/schemas";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/tts/voices", {
  GET: route({
    summary: "List voices",
    callers: ["anonymous"],
    query: PageQuery.extend({ provider: SpeechProvider.optional() }),
    returns: Voice,
    list: true,
    handle: async ({ query }) => pageOfList(await listVoices(query.provider), query),
  }),
});
