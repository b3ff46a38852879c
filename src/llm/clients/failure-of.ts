import { z } from "zod";
import { messageOf } from "../../common/errors.js";
import { connectionFailure, diagnose, type EndpointInfo, ModelFailure, sanitizeMessage } from "../diagnose.js";

const status = z.int().min(300).optional().catch(undefined);

/** Each client library names the status in its own way. */
const HttpError = z.object({
  status,
  status_code: status,
  statusCode: status,
  $metadata: z.object({ httpStatusCode: status }).catch({}),
  error: z.unknown().optional(),
  headers: z.instanceof(Headers).optional().catch(undefined),
});

const LOST_CONNECTION =
  /fetch failed|connection|terminated|socket|timed? ?out|ECONN|not receive done|model runner|running the model/i;

/** Says what an error from a LangChain model means. `fields` are the optional ones that the request held. */
export function failureOf(error: unknown, fields: string[], info: EndpointInfo): ModelFailure {
  if (error instanceof ModelFailure) return error;
  // Google's client puts the whole address before the server's words.
  const message = messageOf(error).replace(/^\[GoogleGenerativeAI Error\].*?: \[\d{3}[^\]]*\] /, "");
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    const http = HttpError.parse(cause);
    const status = http.status ?? http.status_code ?? http.statusCode ?? http.$metadata.httpStatusCode;
    // An error without a status came inside a stream.
    if (!status && !http.error) continue;
    return diagnose({ status: status ?? 200, headers: http.headers, body: http.error ?? message, fields }, info);
  }

  const lost = connectionFailure(error, info.place);
  if (lost.diagnosis.free || LOST_CONNECTION.test(message)) return lost;
  const code = error instanceof Error && error.name === "ModelRefusalError" ? "refused" : "unavailable";
  return new ModelFailure(code, `${info.place} failed: ${sanitizeMessage(message, info.secrets)}.`, { free: false });
}
