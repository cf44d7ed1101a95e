import java.nio.file.*;
import java.util.*;
import org.apache.logging.log4j.*;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.RollingFileAppender;
import org.apache.logging.log4j.core.config.plugins.util.PluginManager;
import org.apache.logging.log4j.core.impl.*;
import org.apache.logging.log4j.core.pattern.*;
import org.apache.logging.log4j.message.SimpleMessage;

/**
 * With no arguments, prints the names of Log4j's converters. With FOLDER and COUNT, sends the entries of each FOLDER/N.entries,
 * with their own times, through FOLDER/N.xml. A line "restart|TIME" stops Log4j and starts it again, with java/N/a.log as old as
 * TIME.
 */
public class Log4j2EventJudge {
    public static void main(String[] args) throws Exception {
        Locale.setDefault(Locale.US);
        System.setProperty("log4j2.disable.jmx", "true");
        if (args.length == 0) {
            var plugins = new PluginManager(PatternConverter.CATEGORY);
            plugins.collectPlugins();
            for (var plugin : plugins.getPlugins().values()) {
                Arrays.stream(plugin.getPluginClass().getAnnotation(ConverterKeys.class).value()).forEach(System.out::println);
            }
            return;
        }

        System.setProperty("out", args[0] + "/java");
        for (int n = 0; n < Integer.parseInt(args[1]); n++) {
            var seed = Path.of(args[0], "java", "" + n, "a.log");
            var context = start(args[0], n, Files.exists(seed) ? Files.getLastModifiedTime(seed).toMillis() : 0);
            for (String line : Files.readAllLines(Path.of(args[0], n + ".entries"))) {
                String[] field = line.split("\\|", -1);
                if (field[0].equals("restart")) {
                    context.stop(60, java.util.concurrent.TimeUnit.SECONDS);
                    context = start(args[0], n, Long.parseLong(field[1]));
                } else {
                    context.getConfiguration().getRootLogger().log(event(field));
                }
            }
            context.stop(60, java.util.concurrent.TimeUnit.SECONDS);
        }
    }

    // Log4j asks when its file was made, which no program can set. So it starts on an empty file, is given the old text and
    // its time, and has its policies look again.
    static LoggerContext start(String folder, int n, long fileTime) throws Exception {
        var log = Path.of(folder, "java", "" + n, "a.log");
        byte[] old = Files.exists(log) ? Files.readAllBytes(log) : null;
        Files.deleteIfExists(log);
        var context = new LoggerContext("judge" + n, null, Path.of(folder, n + ".xml").toUri());
        context.start();
        if (old != null) {
            var manager = context.getConfiguration().<RollingFileAppender>getAppender("a").getManager();
            manager.writeBytes(old, 0, old.length);
            manager.flush();
            var initialTime = manager.getClass().getDeclaredField("initialTime");
            initialTime.setAccessible(true);
            initialTime.setLong(manager, fileTime);
            manager.getPatternProcessor().setPrevFileTime(fileTime);
            manager.getTriggeringPolicy().initialize(manager);
        }
        return context;
    }

    static Log4jLogEvent event(String[] field) {
        var values = ContextDataFactory.createContextData();
        if (!field[5].isEmpty()) {
            values.putValue("user", field[5]);
            values.putValue("id", "7");
        }
        return Log4jLogEvent.newBuilder()
            .setTimeMillis(Long.parseLong(field[0]))
            .setLevel(Level.valueOf(field[1]))
            .setLoggerName(field[2])
            .setThreadName(field[3])
            .setMarker(field[4].isEmpty() ? null : MarkerManager.getMarker(field[4]))
            .setContextData(values)
            .setMessage(new SimpleMessage(field[6].replace("\\n", "\n")))
            .setThrown(field[7].isEmpty() ? null : failure())
            .build();
    }

    static Throwable failure() {
        var failure = new IllegalStateException("stuck: fast");
        failure.setStackTrace(new StackTraceElement[] {
            new StackTraceElement("shop.till.Drawer", "open", "Drawer.java", 7),
            new StackTraceElement("shop.Main", "main", "Main.java", 3),
        });
        return failure;
    }
}
