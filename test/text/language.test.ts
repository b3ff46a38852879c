import { expect, test } from "vitest";
import { guessLanguage } from "../../src/text/language.js";

test.each([
  ["What is the population of Rio de Janeiro?", "en"],
  ["Warum gibt es Ebbe und Flut?", "de"],
  ["Pourquoi les marées sont plus fortes en mars ?", "fr"],
  ["Nguyên nhân của thủy triều là gì?", "vi"],
  ["什么引起潮汐？", "zh"],
  ["潮の原因は何ですか", "ja"],
  ["Почему бывают приливы?", "ru"],
  ["Чому виникають припливи та відпливи?", "uk"],
  ["Защо има приливи и отливи?", "bg"],
  ["Зашто настају плима и осека?", "sr"],
  ["прилив", undefined],
  ["علت جزر و مد دریا چیست؟", "fa"],
  ["سمندر میں مد و جزر کیوں آتا ہے؟", "ur"],
  ["ما سبب المد والجزر في البحار؟", "ar"],
  ["ज्वार क्यों आता है?", "hi"],
  ["भरती आणि ओहोटी म्हणजे काय?", "mr"],
  ["Co to jest pływ?", "pl"],
  ["Varför finns det tidvatten i havet?", "sv"],
  ["Plima i oseka na Jadranu, učinci", undefined],
  ["Policy of Erdoğan", "en"],
  ["PostgreSQL autovacuum", undefined],
  ["", undefined],
])("%j is %s", (text, language) => {
  expect(guessLanguage(text)).toBe(language);
});
