import { unquote } from "./number-format";

const STYLES = ["short", "medium", "long", "full"] as const;

function zoneOffset(date: Date, separator: string): string {
  const minutes = Math.abs(date.getTimezoneOffset());
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0"));
  return `${date.getTimezoneOffset() > 0 ? "-" : "+"}${hours}${separator}${rest}`;
}

/** One run of a letter in a pattern of Java's SimpleDateFormat, or undefined for a letter that we do not know. */
function formatField(date: Date, letters: string, tag: string): string | undefined {
  const padded = (value: number): string => String(value).padStart(letters.length, "0");
  const named = (type: string, options: Intl.DateTimeFormatOptions): string | undefined =>
    new Intl.DateTimeFormat(tag, options).formatToParts(date).find((part) => part.type === type)?.value;
  const width = letters.length > 3 ? "long" : "short";
  switch (letters[0]) {
    case "G":
      return named("era", { era: width });
    case "y":
      return padded(letters.length === 2 ? date.getFullYear() % 100 : date.getFullYear());
    case "M":
    case "L":
      return letters.length < 3 ? padded(date.getMonth() + 1) : date.toLocaleString(tag, { month: width });
    case "d":
      return padded(date.getDate());
    case "E":
      return named("weekday", { weekday: width });
    case "u":
      return padded(date.getDay() || 7);
    case "a":
      return named("dayPeriod", { hour: "numeric", hour12: true });
    case "H":
      return padded(date.getHours());
    case "k":
      return padded(date.getHours() || 24);
    case "K":
      return padded(date.getHours() % 12);
    case "h":
      return padded(date.getHours() % 12 || 12);
    case "m":
      return padded(date.getMinutes());
    case "s":
      return padded(date.getSeconds());
    case "S":
      return padded(date.getMilliseconds());
    case "z":
      return named("timeZoneName", { timeZoneName: width });
    case "Z":
      return zoneOffset(date, "");
    case "X":
      if (date.getTimezoneOffset() === 0) return "Z";
      return zoneOffset(date, letters.length > 2 ? ":" : "").slice(0, letters.length === 1 ? 3 : undefined);
    default:
      return undefined;
  }
}

/** As `{0,date,style}` and `{0,time,style}` do in Java. Undefined where the style is not understood. */
export function formatDate(date: Date, type: "date" | "time", style: string, tag: string): string | undefined {
  const standard = STYLES.find((name) => name === (style.trim().toLowerCase() || "medium"));
  if (standard) return date.toLocaleString(tag, type === "date" ? { dateStyle: standard } : { timeStyle: standard });
  let understood = true;
  const text = unquote(style, (part) =>
    part.replace(/([a-zA-Z])\1*/g, (letters) => {
      const field = formatField(date, letters, tag);
      understood &&= field !== undefined;
      return field ?? "";
    }),
  );
  return understood ? text : undefined;
}
