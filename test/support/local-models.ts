import { sendJson, serve } from "./http.js";

/** Stand-ins for Ollama and LM Studio on one loopback port, with the variables that point at it. */
export async function serveLocalModels({ ollama, lmStudio } = {}) {
  const server = await serve(({ path }, response) => {
    if (path === "/api/tags" && ollama) return sendJson(response, { models: ollama });
    if (path === "/v1/models" && lmStudio) return sendJson(response, { data: lmStudio.map((id) => ({ id })) });
    sendJson(response, {}, 404);
  });
  const env = { OLLAMA_BASE_URL: server.origin, OLLAMA_HOST: server.origin, SOURCEBOUND_LM_STUDIO_URL: server.origin };
  return { ...server, env };
}
