import { z } from "zod";
import { Namespace, optional } from "../declarations";
import { mode, order, proxyTargetClass, registerOnce, registerProxyCreator, settingsBean } from "./settings-beans";

export const cache = new Namespace({
  prefix: "cache",
  elements: {
    "annotation-driven": {
      description: "Switches on the Cacheable, CachePut and CacheEvict decorators.",
      attributes: z.strictObject({
        "cache-manager": optional('The manager\'s bean. By default "cacheManager", or else the only one.'),
        "key-generator": optional("A bean that makes the keys where a decorator gives none."),
        "proxy-target-class": proxyTargetClass,
        mode,
        order,
      }),
      parse(element, context) {
        const settings = {
          "cache-manager": "cacheManagerBeanName",
          "key-generator": "keyGeneratorBeanName",
          order: "order",
        };
        registerProxyCreator(element, context);
        registerOnce(settingsBean("aop.AnnotationCaching", element, context, settings), context);
      },
    },
  },
  unsupported: ["advice", "caching", "cacheable", "cache-put", "cache-evict"],
});
