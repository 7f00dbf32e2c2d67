/** The command that exports one table of a recording, for messages that tell the user what to run. */
export function exportCommand(schema = 'time-profile', run = 1): string {
  const xpath = `/trace-toc/run[@number="${run}"]/data/table[@schema="${schema}"]`;
  return `xcrun xctrace export --input App.trace --output ${schema}.xml --xpath '${xpath}'`;
}
