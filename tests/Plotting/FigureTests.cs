using System.Xml.Linq;
using PdeBinaries.Markets;
using PdeBinaries.Plotting;
using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;
using SkiaSharp;

namespace PdeBinaries.Tests.Plotting;

public class FigureTests
{
    private static readonly Market Flat = new(100, 0.05, 0.2);
    private static readonly Trade Call = new(Vanilla.Call(100, 1).UpAndOut(130), Flat);

    [Fact]
    public void A_curve_has_its_labels_levels_and_both_engines()
    {
        HashSet<string> expected = ["call", "spot", "delta", "strike 100", "barrier 130", "PDE", "formula"];

        Assert.Superset(expected, Words(SpotPlots.Curve(Call, "call", Measure.Delta)));
    }

    [Fact]
    public void Crowded_levels_are_labelled_only_as_far_as_there_is_room()
    {
        Contract ladder = Contract.Nothing;
        for (int level = 100; level < 104; level++)
        {
            ladder += Contract.At(1, Contract.If(Side.Above, level, Contract.Pay(1)));
        }

        IEnumerable<string> words = Words(SpotPlots.Curve(new(ladder, Flat), "ladder"));
        Assert.Equal(
            ["level 100", "level 101"],
            words.Where(word => word.StartsWith("level", StringComparison.Ordinal)).Order()
        );
    }

    [Fact]
    public void A_trade_without_a_formula_shows_the_pde_alone()
    {
        var american = new Trade(Vanilla.Put(100, 1).American(), Flat.WithDividends([0.5], [2]));

        Assert.DoesNotContain("formula", Words(SpotPlots.Curve(american, "put", options: new() { Tolerance = 1e-4 })));
        Assert.Throws<NotSupportedException>(() =>
            SpotPlots.Curve(american, "put", options: new() { Method = PricingMethod.Analytic })
        );
    }

    [Theory]
    [InlineData("</text><script>a&\"b\"</script>", "</text><script>a&\"b\"</script>")]
    [InlineData("a\0b\u001b\nc\uFFFF", "a?b? c?")]
    [InlineData("Zürich ω Ж 日", "Zürich ω Ж ?")]
    public void Any_title_is_plain_text_in_a_well_formed_svg(string title, string shown) =>
        Assert.Contains(shown, Words(SpotPlots.Curve(Call, title)));

    [Fact]
    public void Every_letter_is_in_the_embedded_font()
    {
        var bestOf = Rainbow.Create(RainbowPayoff.BestOf, strike: null, expiry: 1);
        var pair = new MultiAssetMarket(spots: [1, 1], rate: 0, volatilities: [0.2, 0.2], correlations: [0]);
        double[] spots = [0.9, 1, 1.1];
        var surface = ValueSurface.Of(bestOf, pair, spots, spots, new() { Tolerance = 1e-3 });
        var study = ConvergenceStudy.Of(Call, new() { Levels = 3 });
        var figure = Figure.Join(
            SpotPlots.Curve(Call, "call"),
            SpotPlots.Surface(surface, "pair"),
            ConvergencePlots.ErrorAgainstGrid(study, "grid")
        );
        XElement[] texts = Texts(figure);

        Assert.NotEmpty(texts);
        Assert.All(texts, text =>
            Assert.StartsWith("DejaVu Sans,", (string?)text.Attribute("font-family"), StringComparison.Ordinal)
        );
        Assert.InRange(ScottPlot.Fonts.GetTypeface(EmbeddedFont.Name, false, false).GlyphCount, 300, 1000);
    }

    [Fact]
    public void A_png_has_ink_where_its_title_is()
    {
        const int TitleRows = 40;

        static int Ink(string title)
        {
            using var picture = SKBitmap.Decode(SpotPlots.Curve(Call, title).Render(FigureFormat.Png));
            return picture.Pixels.Take(TitleRows * picture.Width).Count(pixel => pixel.Red < 128);
        }

        Assert.InRange(Ink("a title of some length") - Ink("."), 200, 5000);
    }

    [Fact]
    public void Named_series_are_drawn_without_the_points_that_a_logarithm_cannot_show()
    {
        var ours = new TimedSeries("ours", [(1e-6, 1e-3), (1e-4, 1e-9), (1e-3, 0)]);
        var peer = new TimedSeries("peer", [(1e-2, 1e-3), (1, double.NaN)]);
        Figure figure = ConvergencePlots.ErrorAgainstTime([ours, peer], "race");

        Assert.Superset(new HashSet<string> { "ours", "peer", "10⁻⁹", "10⁻³" }, Words(figure));
    }

    [Fact]
    public void A_study_with_no_error_still_has_its_axes()
    {
        var study = ConvergenceStudy.Of(new(Vanilla.Call(120, 0), Flat));

        Assert.Contains("expired: no error to show", Words(ConvergencePlots.ErrorAgainstGrid(study, "expired")));
    }

    [Fact]
    public void The_gallery_is_the_files_in_plots()
    {
        (string Name, Figure Figure)[] gallery = [.. Gallery.Figures()];
        FileInfo[] files = FindPlotsFolder().GetFiles();

        HashSet<string> saved = [.. files.Select(file => file.Name)];
        HashSet<string> drawn = [.. gallery.Select(each => each.Name + ".png")];
        Assert.Subset(saved, drawn);
        Assert.InRange(files.Sum(file => file.Length), 0, 4_000_000);
        foreach ((_, Figure figure) in gallery)
        {
            Assert.Null(figure.Warning);
            IEnumerable<Series> allSeries = figure.Panels.SelectMany(panel => panel.Series);
            Assert.All(allSeries, series => Assert.InRange(series.Points.Length, 2, 1000));
        }
    }

    private static DirectoryInfo FindPlotsFolder()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!Directory.Exists(Path.Combine(folder.FullName, "plots")))
        {
            folder = folder.Parent!;
        }

        return folder.GetDirectories("plots")[0];
    }

    private static XElement[] Texts(Figure figure)
    {
        var svg = XDocument.Load(new MemoryStream(figure.Render(FigureFormat.Svg)));
        return [.. svg.Descendants().Where(element => element.Name.LocalName == "text")];
    }

    private static HashSet<string> Words(Figure figure) => [.. Texts(figure).Select(text => text.Value.Trim())];
}
