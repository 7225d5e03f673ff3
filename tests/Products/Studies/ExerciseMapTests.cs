using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Studies;

public class ExerciseMapTests
{
    private static readonly MultiAssetMarket Twins = new([100, 100], 0.05, [0.2, 0.2], [0.3], yields: [0.1, 0.1]);
    private static readonly Rainbow Call = Rainbow.Create(RainbowPayoff.CallOnMax, strike: 100, expiry: 1).American();
    private static readonly ExerciseMap Map = ExerciseMap.Of(new(Call, Twins), times: [0, 1, 2]);

    [Fact]
    public void Where_one_asset_is_far_behind_the_boundary_is_the_others_own()
    {
        ExerciseRange range = Map.Slices[0].Range;
        var alone = new Trade(Vanilla.Call(100, 1).American(), new Market(100, 0.05, 0.2, yield: 0.1));
        Assert.Equal(ExerciseBoundary.Of(alone, [0]).Ranges[0].Lower!.Value, range.Lower!.Value, range.Error!.Value);
        Assert.Null(range.Upper);
    }

    // Broadie and Detemple, Math. Finance 7, 1997.
    [Fact]
    public void Before_expiry_nobody_exercises_where_the_prices_are_equal()
    {
        static bool HoldsDiagonal(ExerciseSlice slice) =>
            !(slice.SecondSpot < slice.Range.Lower) && !(slice.SecondSpot > slice.Range.Upper);

        Assert.DoesNotContain(Map.Slices, slice => slice.Range.Time == 0 && HoldsDiagonal(slice));
        Assert.Contains(Map.Slices, slice => slice.Range.Time == 1 && HoldsDiagonal(slice));
        Assert.Contains("after expiry", Map.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_European_has_no_map() =>
        Assert.Equal(
            PriceStatus.Unsupported,
            ExerciseMap.Of(new(Rainbow.Create(RainbowPayoff.BestOf, null, 1), Twins)).Status
        );
}
