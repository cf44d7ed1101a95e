import java.nio.file.*;
import org.apache.logging.log4j.*;
import org.apache.logging.log4j.core.LoggerContext;

/** Sends the entries of FOLDER/entries through each FOLDER/N.xml. */
public class Log4j2Judge {
    public static void main(String[] args) throws Exception {
        System.setProperty("out", args[0] + "/java");
        System.setProperty("log4j2.disable.jmx", "true");
        for (int n = 0; n < Integer.parseInt(args[1]); n++) {
            var context = new LoggerContext("judge" + n, null, Path.of(args[0], n + ".xml").toUri());
            context.start();
            for (String line : Files.readAllLines(Path.of(args[0], "entries"))) {
                String[] entry = line.split("\\|");
                context.getLogger(entry[1]).log(Level.valueOf(entry[0]), entry[2].isEmpty() ? null : MarkerManager.getMarker(entry[2]), entry[3]);
            }
            context.stop();
        }
    }
}
