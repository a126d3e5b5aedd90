/** Letters that Unicode does not split into a base and an accent. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = { ø: 'o', ł: 'l', đ: 'd', ς: 'σ' };

/**
 * Text without its letter case or accents, for searching and sorting.
 * Folded names are stored, so a change here needs a migration.
 */
export function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text
    .toLowerCase()
    .toUpperCase() // turns ß into SS, and ı into I
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .replace(/[øłđς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

/** Text without its letter case, but with its accents. Tags are stored in this form too. */
export function foldCase(text: string): string {
  return text.normalize('NFD').toLowerCase().toUpperCase().toLowerCase().normalize('NFC');
}

/** Any run of spaces, tabs, line breaks or no-break spaces becomes one plain space. */
export function tidySpaces(text: string): string {
  return text
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}
