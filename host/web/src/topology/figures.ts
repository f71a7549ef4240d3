const digits = (value: number) =>
  value.toLocaleString("en", {
    maximumSignificantDigits: value >= 1000 ? undefined : 3,
    maximumFractionDigits: value >= 1000 ? 0 : undefined,
  });

export const microseconds = (us: number) => `${digits(us)} µs`;

export const bytes = (count: number) =>
  count < 1e3 ? `${count} B` : count < 1e6 ? `${digits(count / 1e3)} kB` : `${digits(count / 1e6)} MB`;

export const percent = (share: number) => (share > 0 && share < 0.001 ? "<0.1%" : `${Number((100 * share).toFixed(1))}%`);
