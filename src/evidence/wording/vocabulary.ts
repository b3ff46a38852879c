import { terms } from "../../text/terms.js";

// Each line is a pair of opposites; the words on one side count as the same word.
const OPPOSITES = `
  increase rise rose risen grow grew grown growth climb surge raise boost stieg steigt gestiegen erhöht wuchs 增长 增加 上升 上涨 提高 増加 上昇
    / decrease fall fell fallen decline drop shrink shrank reduce reduction lowered sank sinkt gesunken fiel senkt 下降 减少 降低 下跌 減少 低下;
  higher greater larger bigger höher größer / lower smaller niedriger kleiner;
  highest largest biggest greatest größte höchste 最大 最高 / lowest smallest kleinste niedrigste 最小 最低;
  maximum / minimum; faster quicker schneller / slower langsamer; longer / shorter; longest / shortest;
  older / younger; oldest / youngest; better / worse; best / worst; stronger / weaker; hotter warmer / colder cooler;
  improve / worsen; win won victory gewann / lose lost verlor; approve accept / reject; enable aktiviert / disable deaktiviert;
  allow permit erlaubt / forbid forbidden prohibit ban verboten; positive / negative; profit / loss;
  north northern / south southern; east eastern / west western;
  safe / unsafe dangerous; mandatory compulsory / optional; import / export; majority / minority`;

// Forms of one word that a stemmer cannot join.
const IRREGULAR = `
  begin began begun; build built; buy bought; become became; make made; take took taken; give gave given;
  write wrote written; hold held; lead led; sell sold; run ran; show shown; know known; die died death; born birth;
  choose chose chosen; teach taught; speak spoke spoken; pay paid; leave left; send sent; spend spent; child children;
  woman women; man men; found founder; US american america; UK british; length long; height tall; weight weigh;
  depth deep; width wide; eat ate eaten; drink drank; fly flew flown; fight fought; sing sang sung; draw drew drawn;
  break broke broken; bring brought; think thought; tell told; keep kept; see seen; go went gone; come came; meet met;
  stand stood; feel felt; foot feet; tooth teeth; mouse mice`;

// Words that join or report, and so need no support of their own.
const FILLER = `
  according additionally addition however moreover furthermore therefore thus hence overall finally meanwhile although
  though despite whereas since yes well like including include example instance etc via within among around across
  approximately roughly nearly almost currently still already even often usually typically generally various several
  many much another either every one get got say said says called named considered located based used using total
  argue others critics hat haben hatte hatten wurden etwa rund`;

// Words so general that a faithful paraphrase often swaps them.
const GENERAL = `
  make take give go come become put set keep find show see know think believe seem appear provide offer serve help
  work play hold bring continue remain involve contain consist feature refer describe mean note state report announce
  suggest explain reveal receive follow result cause lead create form need want try allow begin end occur happen
  thing way part kind type sort number amount level area place time period point case fact factor aspect role purpose
  people person group member name term main major key important significant common popular general specific particular
  certain different similar large small great good new old high low early late later recent current previous
  able available possible potential highly widely mainly primarily especially officially originally eventually
  back down away together along toward regarding related due order article source study website
  news someone something anything everything actually really simply clearly likely ensure ability use focus
  process method approach system  variety range situation issue future past today`;

function rows(list: string): string[] {
  return list.split(";");
}

interface Vocabulary {
  /** A term's stand-in, shared by the words that mean the same. */
  canonical: Map<string, string>;
  opposite: Map<string, string>;
  filler: Set<string>;
  general: Set<string>;
}

let built: Vocabulary | undefined;

export function vocabulary(): Vocabulary {
  built ??= build();
  return built;
}

function build(): Vocabulary {
  const canonical = new Map<string, string>();
  const opposite = new Map<string, string>();
  const join = (words: string): string => {
    const [head = "", ...others] = terms(words);
    for (const other of others) canonical.set(other, head);
    return head;
  };
  for (const row of rows(IRREGULAR)) join(row);
  for (const row of rows(OPPOSITES)) {
    const [one = "", other = ""] = row.split("/").map(join);
    opposite.set(one, other).set(other, one);
  }
  const general = new Set(terms(GENERAL).map((term) => canonical.get(term) ?? term));
  return { canonical, opposite, general, filler: new Set(terms(FILLER)) };
}

// Words in which what looks like a negative prefix is none.
const NOT_NEGATIVE =
  /^(?:dis(?:play|cover|eas|clos|charg|count|miss|pos|solv|patch|cours|tribut)|in(?:form|com|stal|tend|put|dex|side|take|vest|vent|spir|flam|valuabl|land|let|sight|deed|creas|stanc|duc|gest|quir)|im(?:port|plant|press|prov|pos|print|pact|pli|migr|pair|part$|puls))/;

export function areOpposites(a: string, b: string): boolean {
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  const isPrefixed =
    shorter.length > 3 &&
    longer.endsWith(shorter) &&
    /^(?:un|in|im|ir|il|dis|non)$/.test(longer.slice(0, -shorter.length));
  return (isPrefixed && !NOT_NEGATIVE.test(longer)) || vocabulary().opposite.get(a) === b;
}

/** Writes "U.S." and "United States" as "US", padded so that offsets hold. */
export function plainNames(text: string): string {
  return text.replace(
    /\b(?:United States(?: of America)?|United Kingdom|European Union|USA\b|(?:[A-Z]\.){1,5}[A-Z]\b)/g,
    (name) =>
      name
        .replace(/[^A-Z]/g, "")
        .replace("USA", "US")
        .padEnd(name.length),
  );
}

/** A text's terms without filler, and with one term for words that mean the same. */
export function contentTerms(text: string): string[] {
  const { canonical, filler } = vocabulary();
  const content: string[] = [];
  for (const term of terms(plainNames(text))) if (!filler.has(term)) content.push(canonical.get(term) ?? term);
  return content;
}
