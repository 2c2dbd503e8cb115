/** Which of the shipped models suits a text, by its script. */
export function languageOf(text: string): "en" | "ja" {
  const sample = text.slice(0, 2000);
  const japanese = sample.match(/[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}]/gu)?.length ?? 0;
  return japanese * 4 > (sample.match(/[a-z]/gi)?.length ?? 0) ? "ja" : "en";
}
