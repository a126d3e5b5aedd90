// A workbook's texts, which are either in a cell or in the table of shared strings.

import { overLimit } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { Archive } from '../1-file/archive.js';
import { MAX_ROW_LENGTH, unreadable } from '../1-file/errors.js';

/** Collects the content of one cell or shared string from the XML events inside it. Phonetic guides are left out. */
export class CellText {
  /** The stored value, and the text. A cell may have neither, or both. */
  private readonly parts: { v?: string; t?: string } = {};
  private inside: 'v' | 't' | undefined;
  private isPhonetic = false;
  hasFormula = false;

  open(element: string): void {
    if (element === 'rPh') this.isPhonetic = true;
    if (element === 'f') this.hasFormula = true;
    this.inside = (element === 't' || element === 'v') && !this.isPhonetic ? element : undefined;
    if (this.inside) this.parts[this.inside] ??= '';
  }

  add(text: string): void {
    if (!this.inside) return;
    const whole = this.parts[this.inside] + text;
    if (whole.length > MAX_ROW_LENGTH) throw unreadable('A cell of the workbook is longer than 256 KiB.');
    this.parts[this.inside] = whole;
  }

  close(element: string): void {
    if (element === 'rPh') this.isPhonetic = false;
    this.inside = undefined;
  }

  /** Undefined if nothing is stored. A character that XML cannot hold is written as `_x000D_`. */
  content(prefersText: boolean): string | undefined {
    const { v, t } = this.parts;
    return (prefersText ? (t ?? v) : v || (t ?? v))
      ?.replace(/_x([\da-f]{4})_/gi, (_all, code) => String.fromCharCode(Number.parseInt(code, 16)))
      .replace(/\r\n?/g, '\n');
  }
}

export async function readSharedStrings(archive: Archive, part: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  let text = new CellText();
  if (!part) return strings;
  await archive.read(part, {
    open: (element) => text.open(element),
    text: (more) => text.add(more),
    close(element) {
      text.close(element);
      if (element !== 'si') return;
      if (strings.push(text.content(true) ?? '') > LIMITS.workbookTexts)
        throw overLimit('different texts in a workbook', LIMITS.workbookTexts);
      text = new CellText();
    },
  });
  return strings;
}
