using System.Text;
using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers.OneFactor;
using static System.FormattableString;

namespace PdeBinaries.Benchmarks;

/// <summary>
/// Draws the manual's picture of a grid, as SVG: the solver's own nodes and steps for an American put.
/// </summary>
internal sealed class GridPicture
{
    private const double Spot = 90;
    private const double Strike = 105;
    private const double Barrier = 140;
    private const double Allowed = 1e-4;
    private const int Level = 3;

    // The plot's area, in pixels.
    private const double Left = 70;
    private const double Right = 870;
    private const double Top = 60;
    private const double Bottom = 380;

    private readonly StringBuilder svg = new();
    private readonly double[] nodes;

    private GridPicture(double[] nodes) => this.nodes = nodes;

    public static int Run(string path)
    {
        Option put = Vanilla.Put(Strike, expiry: 1).American().UpAndOut(Barrier);
        Market market = Books.Market.WithSpot(Spot);
        var solver = new OneFactorSolver(new(put.Claim, market), new(Allowed));
        List<ExerciseInterval> exercised = [];
        Mesh mesh = FixedGridSolution.On(solver, Resolution.OfLadder(Level), exercised)!.Meshes.Single();
        double[] nodes = new double[mesh.Nodes(Level)];
        mesh.Fill(Level, nodes);
        File.WriteAllText(path, new GridPicture(nodes).Draw(exercised));
        return 0;
    }

    private static double Y(double time) => Bottom - (time * (Bottom - Top));

    private double X(double logPrice) => Left + ((logPrice - nodes[0]) / (nodes[^1] - nodes[0]) * (Right - Left));

    /// <param name="exercised">The exercise region after each time step, which also gives the steps' times.</param>
    private string Draw(List<ExerciseInterval> exercised)
    {
        svg.AppendLine(
            """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 940 450" font-family="sans-serif" font-size="14">"""
        );
        svg.AppendLine("""<rect width="940" height="450" fill="white"/>""");
        DrawRegion(exercised);
        foreach ((int index, double node) in nodes.Index())
        {
            Line(X(node), Top, X(node), Bottom, colour: index % Level == 0 ? "#555" : "#ccc");
        }

        foreach (double time in exercised.Select(step => step.Time).Append(1))
        {
            Line(Left, Y(time), Right, Y(time), colour: "#999");
        }

        foreach ((string name, double price) in new[] { ("spot", Spot), ("strike", Strike), ("barrier", Barrier) })
        {
            double x = X(Math.Log(price / Spot));
            Line(x, Top, x, Bottom + 6, colour: "#D55E00", width: 2);
            Text(x, Bottom + 22, name);
            Text(x, Bottom + 39, Invariant($"{price}"));
        }

        Text(Left, Bottom + 22, "far edge");
        Text(Left, Bottom + 39, Invariant($"{Spot * Math.Exp(nodes[0]):F0}"));
        Text((Left + Right) / 2 - 100, Bottom + 45, "price, on a log scale");
        Text(Left - 32, Top + 5, "expiry");
        Text(Left - 32, Bottom, "today");
        Text((Left + Right) / 2, 24, Invariant($"An American up-and-out put at level {Level}"));
        Text(
            (Left + Right) / 2,
            44,
            "Dark lines are coarse nodes, which every level shares. The holder exercises in the blue region."
        );
        return svg.AppendLine("</svg>").ToString();
    }

    private void DrawRegion(List<ExerciseInterval> exercised)
    {
        (double X, double Y)[] corners =
        [
            (Left, Top),
            (X(Math.Log(Strike / Spot)), Top),
            .. exercised.Select(step => (X(step.High), Y(step.Time))),
            (Left, Bottom),
        ];
        string points = string.Join(' ', corners.Select(corner => Invariant($"{corner.X:F1},{corner.Y:F1}")));
        svg.AppendLine(Invariant($"""<polygon points="{points}" fill="#cfe6f5" stroke="#0072B2" stroke-width="2"/>"""));
    }

    private void Line(double x1, double y1, double x2, double y2, string colour, double width = 1) =>
        svg.AppendLine(
            Invariant($"""<path d="M{x1:F1} {y1:F1}L{x2:F1} {y2:F1}" stroke="{colour}" stroke-width="{width}"/>""")
        );

    private void Text(double x, double y, string text) =>
        svg.AppendLine(Invariant($"""<text x="{x:F1}" y="{y:F1}" text-anchor="middle">{text}</text>"""));
}
