import java.nio.file.*;
import org.apache.log4j.*;
import org.apache.log4j.spi.RootLogger;

/** Sends the entries of FOLDER/entries through each FOLDER/N.properties. */
public class Log4j1Judge {
    public static void main(String[] args) throws Exception {
        System.setProperty("out", args[0] + "/java");
        for (int n = 0; n < Integer.parseInt(args[1]); n++) {
            var loggers = new Hierarchy(new RootLogger(Level.DEBUG));
            new PropertyConfigurator().doConfigure(args[0] + "/" + n + ".properties", loggers);
            for (String line : Files.readAllLines(Path.of(args[0], "entries"))) {
                String[] entry = line.split("\\|");
                loggers.getLogger(entry[1]).log(Level.toLevel(entry[0]), entry[3]);
            }
            loggers.shutdown();
        }
    }
}
