import type { Document } from "../../state/document.js";

export type Obstacle = NonNullable<Document["obstacle"]>;

interface Wording {
  /** The whole of a title or main heading, once the site's name is taken off. */
  title?: RegExp;
  /** What such a page says to its reader. A page that merely discusses the subject puts it otherwise. */
  says: RegExp;
  /** Marks the other sentences that belong to the notice. */
  topic: RegExp;
}

function anyOf(...patterns: string[]): RegExp {
  return new RegExp(patterns.join("|"), "i");
}

function whole(...patterns: string[]): RegExp {
  return new RegExp(`^(?:(?:oops|sorry|error)[!,.:]? )?(?:${patterns.join("|")})[.!?…]*$`, "i");
}

/** In the order of trial: a browser check also asks for JavaScript and cookies, and a paywall also offers a login. */
export const WORDINGS: [Obstacle, Wording][] = [
  [
    "browser-check",
    {
      title: whole(
        "just a moment|one moment,? please|one more step|attention required|access denied|request (?:blocked|rejected)",
        "are you (?:a )?(?:robot|human)|robot (?:check|or human)|(?:human|bot) verification|security check(?:point)?",
        "pardon our interruption|checking your browser|client challenge|ddos-guard|making sure you're not a bot",
        "access to this page has been denied|(?:403 )?forbidden|einen moment|un instant|un momento|安全验证",
      ),
      says: anyOf(
        "(?:checking|verifying) (?:your browser|if the site connection)|enable javascript and cookies to continue",
        "(?:verify|verifying|confirm|prove|make sure|know) (?:that )?you(?: are|'re) (?:a )?(?:human|not a (?:ro)?bot)",
        "unusual (?:traffic|activity) from your|you have been blocked|complete the (?:security check|captcha)",
        "press (?:&|and) hold|incapsula incident|enable js and disable|dass sie (?:ein mensch|kein roboter)",
        "vous (?:êtes (?:un )?humain|n'êtes pas un robot)|que (?:eres|es) (?:un )?humano|вы не робот|人机验证",
      ),
      topic: /\byour?\b|browser|secur|robot|\bbots?\b|captcha|ray id|request|network|seconds|automat/i,
    },
  ],
  [
    "not-found",
    {
      title: whole(
        "(?:(?:error |http )?(?:404|410)(?: error)?\\W{0,3})?(?:(?:page|file|article|content|product) )?not found(?: \\(?404\\)?)?",
        "(?:error |http )?404(?: error| page)?|410 gone|nothing (?:was )?found|page (?:unavailable|does(?: not|n't) exist)",
        "(?:404\\W{0,3})?(?:seite nicht gefunden|page (?:introuvable|non trouvée)|página (?:no|não) encontrada)",
        "(?:404\\W{0,3})?(?:pagina non trovata|страница не найдена|ページが見つかりません|页面(?:不存在|未找到)|找不到页面)",
      ),
      says: anyOf(
        "(?:this|that|the requested|the) (?:page|url|article)(?: you[\\w' ]{0,30}| /\\S{0,200})? (?:(?:could ?n[o']t|can ?not|can't) be found|was(?: not|n't) found|does ?n[o']t exist|no longer exists|is no longer available|(?:may|might) have been (?:re)?moved)",
        "we (?:could ?n[o']t|can ?not|can't)(?: seem to)? find (?:the page|that page|this page|what you)",
        "seite (?:wurde|konnte) (?:leider )?nicht gefunden|cette page n'existe (?:pas|plus)|お探しのページは見つかりません",
      ),
      topic: /\byour?\b|page|404|sorry|search|link|url|home/i,
    },
  ],
  [
    "paywall",
    {
      says: anyOf(
        "(?:subscribe|become a (?:member|subscriber))(?: now| today)?(?: or (?:log|sign) ?in)? to (?:continue|keep reading|read|unlock)",
        "to (?:continue reading|keep reading|read the (?:full|rest))[\\w ]{0,30},? (?:please )?(?:subscribe|become a|you must be a)",
        "this (?:article|story|content|post) is (?:only )?(?:available |reserved |exclusive )?(?:only |exclusively )?(?:for|to) (?:our |paid |paying )?(?:subscribers|members)",
        "you(?: have|'ve) (?:reached|read|used) (?:all )?(?:of )?your [\\w ]{0,30}(?:limit|articles)|continue reading[\\w ]{0,20} with a subscription",
        "réservée? aux abonnés|(?:nur|exklusiv) für abonnenten|weiterlesen mit|(?:exclusivo|solo) para suscriptores|有料会員限定",
      ),
      topic: /subscri|member|unlimited|per (?:week|month)|cancel|(?:log|sign) ?in|abonn/i,
    },
  ],
  [
    "consent-wall",
    {
      title: whole("before you continue.{0,40}|bevor sie zu .{1,30} weitergehen|avant d'accéder à .{1,30}"),
      says: anyOf(
        "\\bwe(?: and our [\\w ]{0,20}partners)? (?:use|store)[\\w ]{0,40} (?:cookies|information on)|we (?:value|care about|respect) your privacy",
        "this (?:web)?site uses cookies|accept (?:all )?cookies|wir (?:und unsere partner )?(?:verwenden|nutzen) cookies",
        "nous utilisons des cookies|(?:utilizamos|usamos) cookies|utilizziamo (?:i )?cookie|wij gebruiken cookies",
      ),
      topic:
        /cookie|consent|priva|partner|personali[sz]|\bads?\b|advertis|accept|reject|agree|\byour?\b|dat(?:a|en)|zustimm|akzept|données|datos/i,
    },
  ],
  [
    "login",
    {
      title: whole(
        "(?:log|sign) ?(?:in|on)(?: to .{1,40}| or sign up| required)?|anmelden|connexion|iniciar sesión|登录|ログイン",
      ),
      says: anyOf(
        "(?:log|sign) ?in(?: or [\\w ]{1,25})? to (?:continue|view|see|read|access)|please (?:log|sign) ?in\\b(?! to (?:comment|reply|post))",
        "you (?:must|need to|have to) (?:be (?:logged|signed)|log|sign) ?in to (?:continue|view|see|read|access)",
        "melden sie sich an, um|connectez-vous pour|inicia sesión para",
      ),
      topic: /\byour?\b|(?:log|sign)(?:ged|ed)? ?(?:in|up)|password|account|e-?mail|register|terms/i,
    },
  ],
  [
    "needs-javascript",
    {
      title: whole("javascript is (?:required|disabled|not available)"),
      says: anyOf(
        "(?:please|need to|must) (?:enable|turn on|activate) javascript|^enable javascript|javascript (?:is (?:required|disabled)|must be enabled)",
        "this (?:app|application|site|website|page) (?:requires|needs) javascript|work (?:properly )?without javascript",
        "aktivieren sie javascript|activer javascript|(?:habilita|activa) javascript",
      ),
      topic: /\byour?\b|javascript|browser|enable|loading/i,
    },
  ],
];
