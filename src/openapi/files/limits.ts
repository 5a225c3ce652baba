/** Each limit is well above the largest public spec, which is one file of 47 MB and some 40 levels deep. */
export const LIMITS = {
  megabytes: 256,
  files: 20_000,
  depth: 256,
  /** With its YAML aliases written out, a file may be this many times its size, plus `aliasMegabytes`. */
  aliasFactor: 10,
  aliasMegabytes: 16,
  redirects: 10,
  downloadSeconds: 120,
};

export const MEGABYTE = 1024 * 1024;
