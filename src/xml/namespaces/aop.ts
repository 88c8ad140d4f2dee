import { z } from "zod";
import { flag, Namespace } from "../declarations";

export const aop = new Namespace({
  prefix: "aop",
  elements: {
    "scoped-proxy": {
      description: "Puts a proxy in front of the bean, so that a longer-lived bean can hold it.",
      attributes: z.strictObject({
        "proxy-target-class": flag("Has no effect: a proxy always stands for the whole class."),
      }),
      decorate(_element, definition) {
        definition.scopedProxy = true;
      },
    },
  },
  unsupported: ["config", "aspectj-autoproxy"],
});
