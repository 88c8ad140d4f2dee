import java.nio.file.Files;
import java.nio.file.Paths;
import org.springframework.context.support.FileSystemXmlApplicationContext;

/** The twin of measure.js, for Spring. */
public class Measure {
  public static Object[] kept = new Object[128];

  public static void main(String[] args) throws Exception {
    java.util.logging.LogManager.getLogManager().reset();
    String work = args[0];
    FileSystemXmlApplicationContext context = new FileSystemXmlApplicationContext("spring.xml");
    String[] names = context.getBeanDefinitionNames();
    for (String name : names) {
      Object bean = context.getBean(name);
      boolean right = bean.getClass().getName().equals(name.replace('b', 'C'));
      if (!right || (bean == context.getBean(name)) == work.equals("graph")) throw new AssertionError(name);
    }
    double ns = 0;
    if (!work.equals("cold")) {
      String[] keys = new String[100];
      Class<?>[] types = new Class<?>[100];
      for (int index = 0; index < 100; index++) {
        keys[index] = names[work.equals("graph") ? names.length - 1 : index];
        types[index] = context.getType(keys[index]);
      }
      boolean byClass = work.equals("by-class");
      // The JVM needs longer than V8 to reach its best.
      for (long duration : new long[] {2_000_000_000L, 500_000_000L}) {
        long began = System.nanoTime();
        long calls = 0;
        for (; System.nanoTime() - began < duration; calls += 100) {
          for (int index = 0; index < 100; index++) kept[index] = byClass ? context.getBean(types[index]) : context.getBean(keys[index]);
        }
        ns = (System.nanoTime() - began) / (double) calls;
      }
    }
    String peak = Files.readAllLines(Paths.get("/proc/self/status")).stream().filter(line -> line.startsWith("VmHWM")).findFirst().get();
    System.out.println("{\"ns\":" + ns + ",\"kib\":" + peak.replaceAll("\\D", "") + "}");
  }
}
