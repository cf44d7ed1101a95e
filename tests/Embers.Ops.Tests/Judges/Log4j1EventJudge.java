import java.nio.file.*;
import java.util.*;
import org.apache.log4j.*;
import org.apache.log4j.spi.*;

/** Like Log4j2EventJudge, for FOLDER/N.properties. */
public class Log4j1EventJudge {
    public static void main(String[] args) throws Exception {
        Locale.setDefault(Locale.US);
        if (args.length == 0) {
            for (Object name : org.apache.log4j.pattern.PatternParser.getPatternLayoutRules().keySet()) {
                System.out.println(name);
            }
            return;
        }

        System.setProperty("out", args[0] + "/java");
        for (int n = 0; n < Integer.parseInt(args[1]); n++) {
            var loggers = start(args[0], n);
            for (String line : Files.readAllLines(Path.of(args[0], n + ".entries"))) {
                String[] field = line.split("\\|", -1);
                if (field[0].equals("restart")) {
                    loggers.shutdown();
                    loggers = start(args[0], n);
                } else {
                    loggers.getRootLogger().callAppenders(event(loggers, field));
                }
            }
            loggers.shutdown();
        }
    }

    static Hierarchy start(String folder, int n) {
        var loggers = new Hierarchy(new RootLogger(Level.DEBUG));
        new PropertyConfigurator().doConfigure(folder + "/" + n + ".properties", loggers);
        return loggers;
    }

    static LoggingEvent event(Hierarchy loggers, String[] field) {
        String[] trace = {
            "java.lang.IllegalStateException: stuck: fast", "\tat shop.till.Drawer.open(Drawer.java:7)",
            "\tat shop.Main.main(Main.java:3)",
        };
        return new LoggingEvent(
            "", loggers.getLogger(field[2]), Long.parseLong(field[0]), Level.toLevel(field[1]), field[6].replace("\\n", "\n"),
            field[3],
            field[7].isEmpty() ? null : new ThrowableInformation(trace), null, null,
            field[5].isEmpty() ? Map.of() : Map.of("user", field[5], "id", "7"));
    }
}
