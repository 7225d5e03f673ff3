using PdeBinaries.Markets;

namespace PdeBinaries.Products;

// The Americans whose exercise a market settles in advance.
public sealed partial class Option
{
    /// <summary>A later delivery is one more reason to exercise, or to wait, at the last instant.</summary>
    private bool IsAmericanPaidAtOnce => Exercise == ExerciseStyle.American && !Maturity.IsDelayed;

    /// <summary>
    /// Whether this is an American binary that is best exercised as soon as it is in the money (Gao and Wei, section
    /// 4). That is so when its discounted payoff can only lose by waiting, and no rebate is worth more than it.
    /// </summary>
    internal bool ExercisesAtStrike(Market market)
    {
        if (!IsAmericanPaidAtOnce || BinaryPayoff?.Payment is not { Terms: [var paid] } payment)
        {
            return false;
        }

        TermStructure earnedOnceExercised = paid.Power == 0 ? market.Rate : market.Yield;
        bool yieldDependsOnPrice = paid.Power != 0 && market.LocalQuantoLoading != 0;
        if (paid.Coefficient <= 0 || yieldDependsOnPrice || earnedOnceExercised.Minimum(Expiry) < 0)
        {
            return false;
        }

        if (Barrier?.OnceAlive is not { } barrier)
        {
            return true;
        }

        bool rebateMayGrow = barrier.RebatePaid == PaymentTime.AtExpiry && market.Rate.Minimum(Expiry) < 0;
        if (rebateMayGrow && barrier.Rebate > 0)
        {
            return false;
        }

        // A dividend can drop the price through both the strike and a barrier that is first read on that date.
        foreach (Dividend dividend in market.DividendsUntil(Expiry))
        {
            if (dividend.Date == barrier.Start || barrier.MonitoringDates.Contains(dividend.Date))
            {
                return false;
            }
        }

        // A price that can jump past a lower barrier, or be found beyond it, may be any distance below the rebate.
        bool landsOnBarrier =
            barrier.Start == 0 && barrier.MonitoringDates.Count == 0 && market.DividendsUntil(Expiry).IsEmpty;
        double lowestAtKnockOut =
            barrier.Lower is not null && !landsOnBarrier ? 0 : barrier.Lower ?? barrier.Upper!.Value;
        return barrier.Rebate <= payment.At(lowestAtKnockOut);
    }

    /// <summary>
    /// Whether this is an American vanilla whose exercise between dividends never pays (Merton, 1973): what the holder
    /// would receive earns nothing or less, and what the holder would give up earns nothing or more.
    /// </summary>
    internal bool WaitsBetweenDividends(Market market)
    {
        if (!IsAmericanPaidAtOnce || BinaryPayoff is not null || Barrier?.OnceAlive is not null)
        {
            return false;
        }

        bool isCall = Type == OptionType.Call;
        TermStructure onReceived = isCall ? market.Yield : market.Rate;
        TermStructure onGivenUp = isCall ? market.Rate : market.Yield;
        return market.IsLognormal && onGivenUp.Minimum(Expiry) >= 0 && onReceived.Maximum(Expiry) <= 0;
    }
}
