// Shows the page's text with a reading over each syllable, and marks the word that is being heard.
const TONE_MARKS = ["", "\u0304", "\u0301", "\u030c", "\u0300", ""];
// Pinyin puts its tone on a or e, on the o of ou, or else on the last vowel. In 嗯 it is on the n.
const TONE_BEARER = /[ae]|o(?=u)|[iouü](?![aeiouü])|^h?[mn](?=g?$)/;
const MOST_KEPT = 1000;  // Older words lose their readings, since a long text would be slow to lay out.

const isPinyin = reading => /^[a-z]/.test(reading);
const lettersOf = pinyin => pinyin.slice(0, -1).replace("v", "ü");

// Writes "lv4" as "lǜ". ARPAbet stays as it is.
export function withToneMark(reading) {
  if (!isPinyin(reading)) return reading;
  return lettersOf(reading).replace(TONE_BEARER, `$&${TONE_MARKS[reading.slice(-1)]}`).normalize();
}

// Gives a, e, i, o or u for the shape of the mouth, or "" if the syllable is hummed.
export function vowelOf(reading) {
  const vowel = isPinyin(reading)
    ? lettersOf(reading).match(TONE_BEARER)?.[0].replace("ü", "u")
    : reading.replace("AO", "OW").match(/\b[AEIOU]/)?.[0].toLowerCase();
  return vowel?.match(/[aeiou]/)?.[0] ?? "";
}

// Wraps stretches of a text node in elements, from left to right.
class Wrapper {
  #rest; #at; #last;

  constructor(node, start) {
    this.#rest = node;
    this.#at = start;
  }

  // A stretch that is no longer free gets the last element, as the syllables of a number do.
  wrap({ start, end }, tag) {
    if (this.#last && (start < this.#at || start >= this.#at + this.#rest.length)) return this.#last;
    const own = this.#rest.splitText(Math.min(Math.max(start - this.#at, 0), this.#rest.length));
    this.#rest = own.splitText(Math.min(end - start, own.length));
    this.#at = start + own.length;
    this.#last = document.createElement(tag);
    own.replaceWith(this.#last);
    this.#last.append(own);
    return this.#last;
  }
}

export class Transcript {
  #view; #words; #syllables;
  #shown = [];
  #mark = document.createElement("mark");

  constructor(view, text) {
    const node = new Text(text);
    view.replaceChildren(node);
    view.scrollTop = 0;
    this.#view = view;
    this.#words = new Wrapper(node, 0);
  }

  // Gives the word's element, for `mark`.
  addWord(word) {
    const element = this.#words.wrap(word, "span");
    if (element === this.#shown[this.#shown.length - 1]) return element;
    this.#syllables = new Wrapper(element.firstChild, word.start);
    if (this.#shown.push(element) > 2 * MOST_KEPT) {
      for (const old of this.#shown.splice(0, MOST_KEPT)) old.replaceChildren(old.textContent);
    }
    return element;
  }

  // The syllable belongs to the word that was added last.
  addSyllable(syllable) {
    const ruby = this.#syllables.wrap(syllable, "ruby");
    const { dataset } = ruby.querySelector("rt") ?? ruby.appendChild(document.createElement("rt"));
    dataset.reading = `${dataset.reading ?? ""} ${withToneMark(syllable.reading)}`.trim();
  }

  mark(element) {
    this.unmark();
    element.replaceWith(this.#mark);
    this.#mark.append(element);
    this.#view.scrollTop = this.#mark.offsetTop - (this.#view.clientHeight - this.#mark.offsetHeight) / 2;
  }

  unmark() {
    this.#mark.replaceWith(...this.#mark.childNodes);
  }
}
