// What the desktop asks HarfBuzz and ICU about text, answered from the browser's own Unicode data.

/** The ISO 15924 code of each of Unicode's scripts, the commonest first. */
const scripts = `
  Latn Zyyy Zinh Hani Arab Cyrl Deva Hira Kana Hang Thai Grek Hebr Adlm Aghb Ahom Armi Armn Avst Bali Bamu Bass Batk Beng Berf
  Bhks Bopo Brah Brai Bugi Buhd Cakm Cans Cari Cham Cher Chrs Copt Cpmn Cprt Diak Dogr Dsrt Dupl Egyp Elba Elym Ethi Gara Geor
  Glag Gong Gonm Goth Gran Gujr Gukh Guru Hano Hatr Hluw Hmng Hmnp Hung Ital Java Kali Kawi Khar Khmr Khoj Kits Knda Krai Kthi
  Lana Laoo Lepc Limb Lina Linb Lisu Lyci Lydi Mahj Maka Mand Mani Marc Medf Mend Merc Mero Mlym Modi Mong Mroo Mtei Mult Mymr
  Nagm Nand Narb Nbat Newa Nkoo Nshu Ogam Olck Onao Orkh Orya Osge Osma Ougr Palm Pauc Perm Phag Phli Phlp Phnx Plrd Prti Rjng
  Rohg Runr Samr Sarb Saur Sgnw Shaw Shrd Sidd Sidt Sind Sinh Sogd Sogo Sora Soyo Sund Sunu Sylo Syrc Tagb Takr Tale Talu Taml
  Tang Tavt Tayo Telu Tfng Tglg Thaa Tibt Tirh Tnsa Todr Tols Toto Tutg Ugar Vaii Vith Wara Wcho Xpeo Xsux Yezi Yiii Zanb
`.trim().split(/\s+/);

const patterns = new Map<string, RegExp>();
let words: Intl.Segmenter | undefined;

export function scriptOf(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  return scripts.find(script => patternOf(script).test(character)) ?? 'Zzzz';
}

/** Where words end, in text that is written without spaces. */
export function wordEnds(text: string): number[] {
  words ??= new Intl.Segmenter('en', { granularity: 'word' });
  return Array.from(words.segment(text), word => word.index + word.segment.length);
}

function patternOf(script: string): RegExp {
  let pattern = patterns.get(script);
  if (!pattern) {
    try {
      pattern = new RegExp(`\\p{Script=${script}}`, 'u');
    } catch {
      // The script is newer than this browser, so nothing matches.
      pattern = /(?!)/;
    }
    patterns.set(script, pattern);
  }
  return pattern;
}
