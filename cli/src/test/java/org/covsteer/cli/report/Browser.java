package org.covsteer.cli.report;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.support.ui.WebDriverWait;

/** Headless Chromium from the PATH. It downloads nothing, and can resolve no host. */
final class Browser {
  private final ChromeDriverService service;
  private final RemoteWebDriver driver;
  private final Path downloads;

  private Browser(ChromeDriverService service, RemoteWebDriver driver, Path downloads) {
    this.service = service;
    this.driver = driver;
    this.downloads = downloads;
  }

  /** Starts the browser. Without one the tests are skipped, or fail if CI is true. */
  static Browser start(Path folder) throws IOException {
    Optional<File> chromium = onPath("chromium");
    Optional<File> chromedriver = onPath("chromedriver");
    if (chromium.isEmpty() || chromedriver.isEmpty()) {
      String need = "The report's browser tests need chromium and chromedriver on the PATH.";
      assertFalse(Boolean.parseBoolean(System.getenv("CI")), need);
      System.err.println(need + " They are skipped.");
      Assumptions.abort(need);
    }
    Path downloads = Files.createDirectory(folder.resolve("downloads"));
    ChromeOptions options = new ChromeOptions().setBinary(chromium.orElseThrow());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1200,1000");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium refuses to start as root with its sandbox.
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.orElseThrow()).build();
    service.start();
    try {
      // ChromeDriver would need Selenium Manager, the downloader that the build leaves out.
      return new Browser(service, new RemoteWebDriver(service.getUrl(), options, false), downloads);
    } catch (RuntimeException e) {
      service.stop();
      throw e;
    }
  }

  private static Optional<File> onPath(String name) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .map(folder -> new File(folder, name))
        .filter(file -> file.isFile() && file.canExecute())
        .findFirst();
  }

  void open(Path page) {
    driver.get(page.toUri().toString());
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** The text of each element that matches. */
  List<String> texts(String selector) {
    return strings(
        "[...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector);
  }

  List<String> strings(String expression, Object... arguments) {
    return ((List<?>) evaluate(expression, arguments)).stream().map(String::valueOf).toList();
  }

  double[] numbers(String expression, Object... arguments) {
    return strings(expression, arguments).stream().mapToDouble(Double::parseDouble).toArray();
  }

  Object evaluate(String expression, Object... arguments) {
    return driver.executeScript("return " + expression, arguments);
  }

  /** Scrolls to a figure and waits until it is drawn. */
  WebElement show(String id) {
    evaluate("document.getElementById(arguments[0]).scrollIntoView({block: 'center'})", id);
    await(() -> !texts("#" + id + " svg").isEmpty());
    return find("#" + id + " .stage");
  }

  /** Draws every figure, as printing does, and returns their ids. */
  List<String> showAll() {
    evaluate("dispatchEvent(new Event('beforeprint'))");
    return strings("[...document.querySelectorAll('figure:has(svg)')].map(figure => figure.id)");
  }

  Actions mouse() {
    return new Actions(driver, Duration.ofMillis(20));
  }

  /** Presses a figure's button, and returns the file that it saves. */
  Path save(String id) throws IOException {
    Path file = downloads.resolve(id + ".svg");
    Files.deleteIfExists(file);
    show(id);
    find("#" + id + " button[name=save]").click();
    await(() -> file.toFile().length() > 0);
    return file;
  }

  void await(BooleanSupplier condition) {
    new WebDriverWait(driver, Duration.ofSeconds(60), Duration.ofMillis(20))
        .until(unused -> condition.getAsBoolean());
  }

  /** The console's errors and warnings since the last call. */
  List<String> console() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  void quit() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }
}
