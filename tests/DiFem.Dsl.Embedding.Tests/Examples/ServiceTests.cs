using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace DiFem.Embedding.Tests.Examples;

public class ServiceTests(Site site) : IClassFixture<Site>
{
    [Fact]
    public void It_listens_on_loopback_by_default() => Assert.Equal("127.0.0.1", site.Client.BaseAddress!.Host);

    [Theory, InlineData(10), InlineData(0.001)]
    public async Task The_flow_is_that_of_Rayleighs_array(double contrast)
    {
        JsonElement answer = await Json(await site.Ask(contrast: contrast, cells: 128));

        Assert.Equal(Rayleigh.Conductance(0.2, contrast), answer.GetProperty("flow").GetDouble(), 2e-4);
    }

    // Where β is 1, the flux along x is −∂u/∂x, and it is also the flow times −∂(stream)/∂y.
    [Fact]
    public async Task The_stream_function_carries_the_flux()
    {
        JsonElement answer = await Json(await site.Ask(x: 0.35, y: 0.65, cells: 128));
        int size = answer.GetProperty("size").GetInt32();
        int at = size * 3 / 4 * size + size * 2 / 3;
        double Sample(string field, int index) => answer.GetProperty(field)[index].GetDouble();
        double Drop(string field, int step) => Sample(field, at - step) - Sample(field, at + step);

        Assert.Equal(1, answer.GetProperty("flow").GetDouble() * Drop("stream", size) / Drop("temperature", 1), 0.005);
    }

    [Fact]
    public async Task Concurrent_answers_equal_serial_ones()
    {
        const int Questions = 24, Requests = 240, Clients = 16;
        async Task<byte[]> Answer(int k)
        {
            using HttpResponseMessage response = await site.Ask(
                x: 0.3 + 0.017 * k,
                y: 0.7 - 0.015 * k,
                radius: 0.1 + 0.005 * k,
                contrast: Math.Pow(10, k % 7 - 3),
                cells: 24 + 20 * (k % 4));
            return await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
        }

        List<byte[]> serial = [];
        while (serial.Count < Questions)
        {
            serial.Add(await Answer(serial.Count));
        }

        Assert.Equal(Questions, serial.DistinctBy(Convert.ToBase64String).Count());
        await Parallel.ForAsync(0, Requests, new ParallelOptions { MaxDegreeOfParallelism = Clients }, async (k, _) =>
            Assert.Equal(serial[k % Questions], await Answer(k % Questions))).WaitAsync(Command.Patience);
    }

    [Theory]
    [InlineData("""{"x":1.5,"y":0.5,"radius":0.2,"contrast":10,"cells":64}""", "x is 1.5")]
    [InlineData("""{"x":0.5,"y":0.5,"radius":0.2,"contrast":-1,"cells":64}""", "contrast is -1")]
    [InlineData("""{"x":0.5,"y":0.5,"radius":0.2,"contrast":10,"cells":100000}""", "cells is 100000")]
    [InlineData("""{"x":0.5,"y":0.5,"radius":"wide","contrast":10,"cells":64}""", "radius")]
    [InlineData("""{"x":0.5,"radius":0.2,"contrast":10,"cells":64}""", "'y'")]
    [InlineData("""{"x":0.5,"y":0.5,"radius":0.2,"contrast":10,"cells":64,"order":2}""", "order")]
    [InlineData("""{"x":0.53,"y":0.57,"radius":0.002,"contrast":10,"cells":8}""", "cells")]
    [InlineData("""{"x":""", "JSON")]
    [InlineData("null", "null")]
    public Task Bad_input_gets_a_400_that_names_the_cause(string body, string cause) =>
        AssertRefused(body, HttpStatusCode.BadRequest, cause);

    [Fact]
    public Task A_large_body_is_refused() =>
        AssertRefused(new string(' ', 2000) + "{}", HttpStatusCode.RequestEntityTooLarge, "1024");

    [Fact]
    public async Task A_solve_holds_its_turn_until_its_client_leaves()
    {
        string[] limits = ["--MaxSolves", "1", "--MaxWaiting", "0", "--MaxCells", "3000"];
        var single = new Site { Settings = [.. limits, "--Logging:LogLevel:WebApp", "Debug"] };
        try
        {
            await single.InitializeAsync();
            (await single.Ask()).EnsureSuccessStatusCode();
            using var leaving = new CancellationTokenSource();
            Task heavy = single.Ask(cells: 3000, cancellation: leaving.Token);
            await single.Server.Says("Solving at 3000 cells");

            Assert.Equal(HttpStatusCode.ServiceUnavailable, (await single.Ask()).StatusCode);

            await leaving.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => heavy);
            await single.Server.Says("Stopped work on an abandoned request");
            Assert.Equal(HttpStatusCode.OK, (await single.Ask()).StatusCode);
        }
        finally
        {
            await single.DisposeAsync();
        }
    }

    private static Task<JsonElement> Json(HttpResponseMessage response) =>
        response.Content.ReadFromJsonAsync<JsonElement>();

    private async Task AssertRefused(string body, HttpStatusCode status, string cause)
    {
        using var content = new StringContent(body, Encoding.UTF8, "application/json");
        using HttpResponseMessage response = await site.Client.PostAsync("solve", content);

        Assert.Equal(status, response.StatusCode);
        Assert.Contains(cause, (await Json(response)).GetProperty("detail").GetString());
    }
}
