type Units = readonly (readonly [size: number, name: string])[];

export const YEAR_SECONDS = 365 * 86400;

const BYTE_UNITS: Units = [
  [2 ** 40, "TiB"],
  [2 ** 30, "GiB"],
  [2 ** 20, "MiB"],
  [2 ** 10, "KiB"],
  [1, "bytes"],
];

const TIME_UNITS: Units = [
  [YEAR_SECONDS, "years"],
  [86400, "days"],
  [3600, "h"],
  [60, "min"],
  [1, "s"],
];

function describe(amount: number, units: Units, digits: number): string {
  const [size, name] = units.find(([size]) => amount >= 1.5 * size) ?? units[units.length - 1];
  return `${Number((amount / size).toPrecision(digits))} ${name}`;
}

/** Such as "2.25 GiB". */
export const describeBytes = (bytes: number): string => describe(bytes, BYTE_UNITS, 3);

/** Such as "12 min". */
export const describeSeconds = (seconds: number): string => describe(seconds, TIME_UNITS, 2);
