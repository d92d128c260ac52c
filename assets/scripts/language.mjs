// Which entry of the language menu suits a browser. vaxdash/text/language.py does the same for the API.

/**
 * @param {readonly string[]} tags The user's languages, most wanted first, such as "es-MX".
 * @param {Texts} languageByTag In lower case.
 */
export function bestLanguage(tags, languageByTag) {
  const candidates = tags.flatMap((tag) => {
    const [language, ...subtags] = tag.toLowerCase().split("-");
    return [...subtags.map((subtag) => `${language}-${subtag}`), language];
  });
  const known = candidates.find((tag) => Object.hasOwn(languageByTag, tag));
  return known ? languageByTag[known] : "en";
}
