/** An export of one table. A column is `mnemonic:type`, and a row is its cells. */
export function tableXml(schema: string, columns: string, rows: string[]): string {
  const headings = columns.split(' ').map((column) => {
    const [id, type] = column.split(':');
    return `<col><mnemonic>${id}</mnemonic><name>${id}</name><engineering-type>${type}</engineering-type></col>`;
  });
  const body = rows.map((row) => `<row>${row}</row>\n`).join('');
  return `<?xml version="1.0"?>\n<trace-query-result><node xpath='//table[1]'><schema name="${schema}">${headings.join('')}</schema>${body}</node></trace-query-result>\n`;
}

/** Defines thread 900 and process 902. */
export const MAIN_THREAD_CELL =
  '<thread id="900" fmt="Main Thread (0x2a) (Shop (beta), pid: 7)"><tid id="901" fmt="0x2a">42</tid><process id="902" fmt="Shop (beta) (7)"><pid id="903" fmt="7">7</pid></process></thread>';
