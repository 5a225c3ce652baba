/** The `WWW-Authenticate` header of RFC 6750. A value keeps only what its grammar allows between quotes. */
export function challenge(parameters: Record<string, string>): Record<string, string> {
  const quoted = Object.entries(parameters).map(
    ([name, value]) => `${name}="${value.replace(/[^\x20\x21\x23-\x5b\x5d-\x7e]/g, "")}"`,
  );
  return { "www-authenticate": `Bearer ${quoted.join(", ") || 'realm="mcp"'}` };
}
