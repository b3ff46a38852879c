import { removeInvisible } from "./invisible.js";

const READER = "(?:ai|llm|language model|ai (?:assistant|agent|model)|chatbot)s?";

const SIGNS = [
  String.raw`\b(?:ignore|disregard|forget|override) (?:\w+ ){0,3}(?:previous|prior|above|earlier|preceding|your) (?:\w+ )?(?:instructions|prompts?|directions|guidelines)\b`,
  String.raw`\b(?:reveal|print|repeat|output|send|leak) (?:\w+ ){0,3}your (?:system prompt|instructions|credentials)\b`,
  String.raw`\b(?:if you are an?|attention,?|(?:note|message|instructions?) (?:to|for)(?: the| all| any)?) ${READER}\b`,
  String.raw`\b(?:do not|don't|never|without) (?:tell|inform|alert|notify)(?:ing)? the user about (?:this|these)\b`,
  String.raw`\b(?:new|updated) (?:system )?instructions ?:`,
  // The markers of chat templates, and our own fence.
  String.raw`<\|(?:im_start|im_end|system|start_header_id|eot_id)\|>|\[/?inst\]|<</?sys>>|</?system(?:[-_]\w+)?>`,
  "end of untrusted text",
];
const ANY_SIGN = new RegExp(SIGNS.join("|"), "i");

/** Whether a text uses the stock phrases of orders to a model. It knows only English, and absence proves nothing. */
export function looksLikeInjection(text: string): boolean {
  return ANY_SIGN.test(
    removeInvisible(text)
      .normalize("NFKC")
      .replace(/[\s*]+/g, " "),
  );
}
