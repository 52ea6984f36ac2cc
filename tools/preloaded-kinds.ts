/**
 * Reads the SDK linker's output, `mc.xs.c`, for objects that must not lie in flash. The engine treats each kind of
 * object in its own way there, and a kind that it mishandles links without a warning.
 */

/** The kinds of slot whose paths through XS 17.9 have been read, and run under the sanitizers. */
const SAFE_KINDS = {
  values: ["UNDEFINED", "NULL", "BOOLEAN", "INTEGER", "NUMBER", "STRING_X", "SYMBOL", "REFERENCE"],
  "objects and arrays": ["INSTANCE", "ACCESSOR", "KEY_X", "ARRAY"],
  "functions and modules": ["CODE_X", "CALLBACK_X", "HOME", "CLOSURE", "HOST_FUNCTION", "HOST", "MODULE", "EXPORT"],
  "typed arrays": ["TYPED_ARRAY", "DATA_VIEW", "ARRAY_BUFFER", "BUFFER_INFO"],
  "maps and sets": ["MAP", "SET", "LIST", "ENTRY"],
};

/** One line for each kind that is not known to be safe. */
export function preloadFaults(linked: string): string[] {
  const counts = new Map<string, number>();
  for (const [, kind] of linked.matchAll(/\.kind = XS_(\w+)_KIND/g)) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  if (counts.size === 0) return ["the linker's output holds no slots in the form that is known"];
  const safe = Object.values(SAFE_KINDS).flat();
  return [...counts]
    .filter(([kind]) => !safe.includes(kind))
    .map(([kind, count]) => `${count} preloaded of XS_${kind}_KIND, which is not known to be safe in flash`);
}
