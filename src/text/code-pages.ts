import { createRequire } from "node:module";

// Loaded on first use: nearly all text is UTF-8, and the settings file is decoded at every start.
const require = createRequire(import.meta.url);

interface Language {
  /** Its code pages, likeliest first. */
  encodings: string[];
  /** Its letters beyond ASCII, commonest first. Of Chinese, Japanese and Korean, only the commonest. */
  letters: string;
  /** For those three, the two-byte codes that the first of the encodings keeps for characters in everyday use. */
  everyday?: [from: number, to: number];
  /** How much less likely than a Western language it is taken to be, in bits. */
  rarity: number;
}

const WESTERN = ["windows-1252", "macintosh", "cp850"];
const CENTRAL = ["windows-1250", "iso-8859-2"];
const latin = (encodings: string[], rarity: number, ...alphabets: string[]): Language[] =>
  alphabets.map((letters) => ({ encodings, letters, rarity }));

const LANGUAGES: Language[] = [
  ...latin(WESTERN, 0, "éèàêçôîûâùëïœ", "üäößé", "óíáéñúü", "ãçéáíóõêúâàô", "àèùòìé", "äåöé", "åøæé", "ëéïèö"),
  ...latin(["windows-1252"], 5, "áðíéþóæúöý"),
  ...latin(CENTRAL, 4.5, "łęążóśćńź", "íáéěřžýčšůúňťďó", "áíéčžšýúľťôňäóď", "éáóöőüíúű", "čšžćđ", "ăîţşâ"),
  ...latin(["windows-1254"], 6, "ıüşçğöİâî"),
  ...latin(["windows-1257"], 8, "šėųįžąūčę", "āēīšūņļžķģč", "äõüöšž"),
  {
    encodings: ["windows-1251", "koi8-r", "cp866", "iso-8859-5"],
    letters: "оеаинтсрвлкмдпуяыьгзбчйіхжшюцщэфъїєёјљњћўґђџ",
    rarity: 2,
  },
  { encodings: ["windows-1253", "iso-8859-7"], letters: "αοτιενρσκπμηυλςίάόέγδήωχύθφώβξζψϊΐϋ", rarity: 5 },
  { encodings: ["windows-1255"], letters: "יוהלתמארבנשםעקדחפכסןגטצזךףץ", rarity: 5 },
  { encodings: ["windows-1256", "iso-8859-6"], letters: "اليمونرتبةدعسفكهقحأجشطصخإىزثضذغئءظآؤپکگچژ", rarity: 4 },
  { encodings: ["windows-874"], letters: "านรอก่เง้มัยีลวดทิตสะบปคหแพขืจไใุู็ชโำ์ึผถซศธณญษฟภฐฉฝๆฮ๊ฤฏฎฒฑฬ๋ฯฆ", rarity: 5 },
  {
    encodings: ["shift_jis", "euc-jp"],
    everyday: [0x889f, 0x9872],
    rarity: 2,
    letters:
      "日一国会人年大十二本中長出三同時政事自行社見月分議後前民生連五発間対上部東者党地合市業内相方四定今回新場金員九入選立開手米力学問高代明実円関決子動京全目表戦経通外最言氏現理調体化田当八六約主題下首意法不来作性的要用制治度務強気小七成期公持野協取都和統以機平総加山思家話世受区領多県続進正安設保改数記院女初北午指権心界支第産結百派点教報済書府活原先共得解名交資予川向際査勝面委告軍文反元重近千考判認画海参売利組知案道信策集在件団別物側任引使求所次水半品昨論計死官増係感特情投示変打男基私各始島直両朝革価式確村提運終挙果西勢減台広容必応演電歳住争談能無再位置企真流格有疑口過局少放税検藤町常校料沢裁状工建語球営空職証土与急止送援供可役構木割聞身費付施切由説転食比難防補車優夫研収断井何南石足違消境神番規術護展態導備配額号値量単個郎佐鈴橋阪港州古屋",
  },
  {
    encodings: ["gb18030"],
    everyday: [0xb0a1, 0xd7f9],
    rarity: 2,
    letters:
      "的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心她本前开但因只从想实日军者意无力它与长把机十民第公此已工使情明性知全三又关点正业外将两高间由问很最重并物手应战向头文体政美相见被利什二等产或新己制身果加西斯月话合回特代内信表化老给世位次度门任常先海通教儿原东声提立及比员解水名真论处走义各入几口认条平系气题活尔更别打女变四神总何电数安少报才结反受目太量再感建务做接必场件计管期市直德资命山金指克许统区保至队形社便空决治展马科司五基眼书非则听白却界达光放强即像难且权思王象完设式色路记南品住告类求据程北边死张该交规万取拉格望觉术领共确传师观清今切院让识候带导争运称价格单号省县州京李刘陈杨黄赵吴周姓额销售收元址城广江型编码备注率费",
  },
  {
    encodings: ["big5"],
    everyday: [0xa440, 0xc67e],
    rarity: 3,
    letters:
      "的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過發後作裡用道行所然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心她本前開但因只從想實日軍者意無力它與長把機十民第公此已工使情明性知全三又關點正業外將兩高間由問很最重並物手應戰向頭文體政美相見被利二等產或新己制身果加西斯月話合回特代內信表化老給世位次度門任常先海通教原東提立及比員解水名真論處各入口條平系氣題活爾更別女變四總何電數安少報結目量建務接場件計管期市資金區保台臺北南縣陳林李王張姓價格單號稱額售元址品類",
  },
  {
    encodings: ["euc-kr"],
    everyday: [0xb0a1, 0xc8fe],
    rarity: 3,
    letters:
      "이다의는에을를하가고지한로기서사은도리자대어수시인나정일적아그해으들부전있것라구상제보주국과게만스장성원니소면여우동화경요조내학신계문위개비치었생연마중용공무관세회없유미분오선모방실했되거러발물할와간업재트드행된명입및진야영식결통작안저단습합름민년월파법표현체산금교터설출호음운당데각역후매프말않김박최강울천남서품격량액번목종류코크포점차때속형본양함력록",
  },
];

const SAMPLE_BYTES = 6000;
const COMMON_SIGN = /[€£°“”„’‘–—…§©®µ±«»²³½¼¾×·•¿¡ºª™‰№\u00a0、。，．：；（）「」『』【】《》！？・％～\u3000،؛؟０-９]/;
const HIRAGANA_OR_KATAKANA = /[ぁ-んァ-ヶー々]/;
const HALF_WIDTH_KANA = /[\uFF66-\uFF9F]/;
/** What a character costs, in bits: the less likely it is where it stands, the more. */
const BITS = {
  ascii: 4.5,
  sign: 9,
  kana: 7,
  halfKana: 6.5,
  common: 8.5,
  neighbour: 11.5,
  everyday: 13,
  rare: 19,
  foreign: 15,
  invalid: 30,
  misplaced: 9,
  laterPage: 3,
};

function iconv(): typeof import("iconv-lite") {
  return require("iconv-lite");
}

export function decodeLegacy(bytes: Uint8Array, encoding: string): string {
  // Node 20's own decoder reads windows-1252 as Latin-1, which loses the euro sign and curly quotes.
  return iconv().encodingExists(encoding) ? iconv().decode(bytes, encoding) : new TextDecoder(encoding).decode(bytes);
}

/**
 * The likeliest encoding of bytes that are not Unicode and carry no label: the one under which they are
 * the least surprising text in some language. Unlike counts of common words, that works on a few names.
 */
export function guessCodePage(bytes: Uint8Array): string {
  const sample = sampleOf(bytes);
  let best = { encoding: "windows-1252", bits: Infinity };
  for (const language of LANGUAGES) {
    for (const [rank, encoding] of language.encodings.entries()) {
      const bits =
        language.rarity + Math.min(rank, 1) * BITS.laterPage + surprise(decodeLegacy(sample, encoding), language);
      if (bits < best.bits) best = { encoding, bits };
    }
  }
  return best.encoding;
}

/** The words that are not plain ASCII. Spaces, digits and commas are never part of a two-byte character. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  let sample = "";
  for (const [word] of text.matchAll(/[@-\xff]{1,2000}/g)) {
    if (/[\x80-\xff]/.test(word)) sample += `${word} `;
    if (sample.length > SAMPLE_BYTES) break;
  }
  return Buffer.from(sample, "latin1");
}

function surprise(text: string, language: Language): number {
  const isLatin = /\p{Script=Latin}/u.test(language.letters);
  const known = new Map<string, number>();
  const signs = [...text];
  let bits = 0;
  for (const [at, sign] of signs.entries()) {
    if (sign < "\x80") {
      bits += BITS.ascii;
      continue;
    }
    const cost = known.get(sign) ?? costOf(sign, language, isLatin);
    known.set(sign, cost);
    bits += cost + (isMisplaced(sign, signs[at - 1] ?? " ", signs[at + 1] ?? " ", isLatin) ? BITS.misplaced : 0);
  }
  return bits;
}

function costOf(sign: string, { letters, everyday, encodings }: Language, isLatin: boolean): number {
  if (/[\uFFFD\p{Cc}\p{Co}]/u.test(sign)) return BITS.invalid;
  if (COMMON_SIGN.test(sign)) return BITS.sign;
  const rank = Math.max(letters.indexOf(sign), letters.indexOf(sign.toLowerCase()));
  if (everyday) {
    const isJapanese = encodings.includes("shift_jis");
    if (isJapanese && HIRAGANA_OR_KATAKANA.test(sign)) return BITS.kana;
    if (isJapanese && HALF_WIDTH_KANA.test(sign)) return BITS.halfKana;
    const [first = 0, second = 0] = iconv().encode(sign, encodings[0] ?? "");
    const isEveryday =
      first * 256 + second >= everyday[0] &&
      first * 256 + second <= everyday[1] &&
      (everyday[0] !== 0xb0a1 || second > 0xa0);
    return rank >= 0 ? BITS.common : isEveryday ? BITS.everyday : BITS.rare;
  }
  // Names bring the letters of neighbouring languages.
  if (rank < 0 && encodings === WESTERN && /[à-öø-üÄÅÇÉÖØÜß]/.test(sign)) return BITS.neighbour;
  if (rank < 0) return isLatin && /[À-ÖØ-öø-ž]/.test(sign) ? BITS.everyday : BITS.foreign;
  const capital = sign === sign.toLowerCase() ? 0 : 1.5;
  return capital + (isLatin ? 6 + (3 * rank) / letters.length : 3.3 + (5.5 * rank) / letters.length);
}

/** What a wrong page makes of a word: a sign or a capital within it, or two scripts. */
function isMisplaced(sign: string, before: string, after: string, isLatin: boolean): boolean {
  const isLetter = (other: string): boolean => /[\p{L}\p{M}]/u.test(other);
  if (!isLetter(sign))
    return /[\p{Lu}\p{Ll}]/u.test(before) && /[\p{Lu}\p{Ll}]/u.test(after) && !/[’–—…·\u00a0]/.test(sign);
  if (/\p{Lu}/u.test(sign) && /\p{Ll}/u.test(before)) return true;
  // These letters only ever end a word, and these marks never open one.
  if ((/[ςךםןףץة]/.test(sign) && isLetter(after)) || (/[\p{M}ьыЬЫ]/u.test(sign) && !isLetter(before))) return true;
  if (sign === "й" && !/[аеёиоуыэюяіїє]/i.test(before)) return true;
  return !isLatin && (/[a-z]/i.test(before) || /[a-z]/i.test(after));
}
