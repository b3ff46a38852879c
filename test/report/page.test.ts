import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { renderHtml } from "../../src/report/html/render-html.js";
import { chromiumPath, launchBrowser } from "../support/browser.js";
import { serve } from "../support/http.js";
import { fullResult, resultOf, source } from "./sample.js";

const MOON = "The Moon's gravitational pull is the primary tidal force";
const PHONE = { viewport: { width: 340, height: 640 }, hasTouch: true, isMobile: true };

describe.skipIf(!chromiumPath)("the page, in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function open(options = {}, html = renderHtml(fullResult())) {
    const page = await browser.newPage(options);
    await page.setContent(html);
    return page;
  }
  const shownCards = (page) => page.locator(".card:visible").allInnerTexts();

  test("hovering a citation shows its passage, and the pointer can go on to the link", async () => {
    const page = await open();
    expect(await shownCards(page)).toEqual([]);
    await page.locator(".cite").first().hover();
    const link = await page.locator(".card:visible a").boundingBox();
    const number = await page.locator(".cite").first().boundingBox();
    await page.mouse.move(number.x + number.width / 2, link.y, { steps: 40 });
    expect(await shownCards(page)).toEqual([expect.stringMatching(new RegExp(`${MOON}.*judged by a model`, "s"))]);
  });

  test("so does the keyboard, which then reaches the link", async () => {
    const page = await open();
    await page.keyboard.press("Tab");
    expect(await shownCards(page)).toEqual([expect.stringContaining(MOON)]);
    await page.keyboard.press("Tab");
    expect(await page.locator(":focus").innerText()).toContain("Open the source");
  });

  test("on a phone a tap shows each passage within the screen, and nothing scrolls sideways", async () => {
    const page = await open(PHONE);
    for (const citation of await page.locator(".findings .cite").all()) {
      await citation.tap();
      const { x, y, width, height } = await citation.locator(".card").boundingBox();
      expect([x >= 0, y >= 0, x + width <= 340, y + height <= 640]).toEqual([true, true, true, true]);
      await page.touchscreen.tap(2, 2);
      expect(await shownCards(page)).toEqual([]);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });

  test("the link opens the source at the quoted text, or a PDF at its page", async () => {
    const quote = "Twice a day, the well-known bore runs 30 km up the river & then turns back again.";
    await using web = await serve((_, response) => {
      response.setHeader("content-type", "text/html").end(`<div style="height:9000px"></div><p>${quote}</p>`);
    });
    const page = await open(
      {},
      renderHtml(resultOf(`${quote} [1]`, { sources: [source(1, { url: web.url("/bore") })] })),
    );
    await page.locator(".cite").click();
    const [opened] = await Promise.all([page.context().waitForEvent("page"), page.locator(".card a").click()]);
    await expect.poll(() => opened.evaluate(() => scrollY), { timeout: 20_000 }).toBeGreaterThan(8000);

    expect(renderHtml(fullResult())).toContain('href="https://journal.example/tides.pdf#page=12"');
  });

  test("doubtful claims stand out, in light and in dark", async () => {
    const colours = new Set();
    for (const colorScheme of ["light", "dark"]) {
      const page = await open({ colorScheme });
      for (const selector of ["body", ".findings .claim.contradicted", ".findings .claim.supported"]) {
        colours.add(
          await page
            .locator(selector)
            .first()
            .evaluate((element) => getComputedStyle(element).backgroundColor),
        );
      }
    }
    // Two papers, two highlights, and none for a supported claim.
    expect(colours.size).toBe(5);
  });

  test("print shows the addresses and no cards", async () => {
    const page = await open();
    await page.locator(".cite").first().focus();
    await page.emulateMedia({ media: "print" });
    expect(await shownCards(page)).toEqual([]);
    expect(await page.locator(".references").innerText()).toContain("https://ocean.example/tides");
  });

  test("it works in a frame that allows no script", async () => {
    await using web = await serve(({ path }, response) => {
      const frame = '<iframe sandbox src="/report" width="900" height="600"></iframe>';
      response.setHeader("content-type", "text/html").end(path === "/report" ? renderHtml(fullResult()) : frame);
    });
    const page = await browser.newPage();
    await page.goto(web.url());
    const frame = page.frameLocator("iframe");
    await frame.locator(".cite").first().click();
    expect(await shownCards(frame)).toEqual([expect.stringContaining(MOON)]);
  });

  test("even if markup got in, its policy would run no script and load no image", async () => {
    await using web = await serve((_, response) => response.end());
    const markup = `<script>document.title = "ran"</script><img src="${web.url("/pixel")}">`;
    const page = await open({}, renderHtml(fullResult()).replace("<main>", `<main>${markup}`));
    expect(await page.title()).toBe("Why the sea rises and falls");
    expect(web.requestedPaths()).toEqual([]);
  });
});
