using System.Net.Http.Json;
using System.Text.Json;

namespace DiFem.Embedding.Tests.Examples;

/// <summary>Leaves its screenshots beside the test assembly, to be looked at.</summary>
public sealed class PageTests(Site site) : IClassFixture<Site>, IDisposable
{
    private readonly Browser page = new();

    [RequiresFact("chromium")]
    public async Task The_field_and_the_flux_follow_the_mouse()
    {
        await page.Open(site.Client.BaseAddress!, 1100, 720);
        Assert.Equal(Rayleigh.Conductance(0.2, 10), await Flow("start"), 1e-3);
        double before = await Warmth();

        await Drag("contrast", (0.6, 0.5), (-0.1, 0.5));
        Assert.Equal(Rayleigh.Conductance(0.2, 0.001), await Flow("insulator"), 1e-3);

        await Drag("plate", (0.5, 0.5), (0.28125, 0.6875));
        using HttpResponseMessage response = await site.Ask(0.28125, 0.6875, contrast: 0.001);
        JsonElement moved = await response.Content.ReadFromJsonAsync<JsonElement>();
        Assert.Equal(moved.GetProperty("flow").GetDouble(), await Flow("dragged"), 1e-4);

        // An insulator by the hot wall shades the rest of the plate.
        Assert.True(await Warmth() < before - 10);
        Assert.Equal("", await page.Evaluate<string>("message.textContent"));
        Assert.Empty(page.Exceptions);
    }

    public void Dispose() => page.Dispose();

    private async Task<double> Flow(string picture)
    {
        await page.WaitUntil("document.getElementById('plate')?.ariaBusy === 'false'");
        string path = Path.Combine(AppContext.BaseDirectory, $"page-{picture}.png");
        await File.WriteAllBytesAsync(path, await page.Screenshot());
        return await page.Evaluate<double>("Number(flow.textContent)");
    }

    /// <summary>The mean of red less blue over the canvas.</summary>
    private Task<double> Warmth() => page.Evaluate<double>("""
        plate.getContext('2d').getImageData(0, 0, plate.width, plate.height).data
            .reduce((sum, v, k) => sum + [v, 0, -v, 0][k % 4], 0) / plate.width ** 2
        """);

    /// <summary>Places are fractions of the element's box, from its bottom left corner.</summary>
    private async Task Drag(string id, (double X, double Y) from, (double X, double Y) to)
    {
        string script = $"(b => [b.left, b.bottom, b.width, b.height])({id}.getBoundingClientRect())";
        double[] box = await page.Evaluate<double[]>(script);
        Task Mouse(string type, double t)
        {
            double x = box[0] + box[2] * double.Lerp(from.X, to.X, t);
            double y = box[1] - box[3] * double.Lerp(from.Y, to.Y, t);
            return page.Mouse(type, x, y);
        }

        await Mouse("mousePressed", 0);
        for (int step = 1; step <= 8; step++)
        {
            await Mouse("mouseMoved", step / 8.0);
        }

        await Mouse("mouseReleased", 1);
    }
}
