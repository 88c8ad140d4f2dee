import { exceptionFor } from "../errors/exceptions";
import type { MessageSource } from "../helpers/message-source";

export const MESSAGE_SOURCE = "messageSource";

/** Serves a context that defines no bean named "messageSource". */
export function fallbackMessageSource(parent: MessageSource | undefined): MessageSource {
  return (
    parent ?? {
      getMessage(code: string, args?: readonly unknown[] | null, ...rest: unknown[]): string {
        const [defaultMessage] = rest;
        if (rest.length < 2 || typeof defaultMessage !== "string") {
          const message = `No message has the code "${code}": the context has no bean named "${MESSAGE_SOURCE}".`;
          throw exceptionFor({ code: "message-not-found", message, subject: code });
        }
        const { ResourceBundleMessageSource } =
          require("../helpers/message-source") as typeof import("../helpers/message-source");
        return new ResourceBundleMessageSource().getMessage(code, args, defaultMessage, rest[1] as string | undefined);
      },
    }
  );
}
