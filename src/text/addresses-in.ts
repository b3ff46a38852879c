const ADDRESS = /\bhttps?:\/\/(?:[^\s<>"'`()[\]{}，。、；：！？（）【】「」“”]|\([^\s()]{0,100}\))+/gi;

/** The web addresses in a piece of prose, without the punctuation that follows them. */
export function addressesIn(text: string): string[] {
  const found = (text.match(ADDRESS) ?? []).map((address) => address.replace(/[.,;:!?*_]+$/, ""));
  return [...new Set(found.filter((address) => URL.canParse(address)))];
}
