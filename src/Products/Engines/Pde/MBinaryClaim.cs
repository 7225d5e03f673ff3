using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Pde;

/// <summary>An M-binary on one asset as a chain, which it is when each condition looks at a single date.</summary>
internal static class MBinaryClaim
{
    /// <summary>Null if a condition compares several dates.</summary>
    public static Claim? Of(MBinary binary)
    {
        double[] dates = [.. binary.Dates.Append(0).Distinct().OrderDescending()];
        double PowerOn(double[] row, double date) => row.Where((_, k) => binary.Dates[k] == date).Sum();
        (double Date, double Power)[][] looks = [.. binary.Conditions.Select(row => dates.Select(date => (date, PowerOn(row, date))).Where(look => look.Item2 != 0).ToArray())];
        if (looks.Any(look => look.Length > 1))
        {
            return null;
        }

        Claim claim = Payment.Cash(1);
        double later = binary.Expiry;
        foreach (double date in dates)
        {
            claim = date < later ? new Period(later, claim) : claim;
            claim = PowerOn(binary.Powers, date) is not 0 and double power ? new PowerUnits(power, claim) : claim;
            for (int j = 0; j < looks.Length; j++)
            {
                double sign = binary.Sides[j].Sign();
                claim = looks[j] switch
                {
                    [var look] when look.Date == date => Branch.AtOrBeyond(sign * look.Power, Math.Pow(binary.Levels[j], 1 / look.Power), claim, Payment.Nothing),
                    [] when sign * (1 - binary.Levels[j]) < 0 => Payment.Nothing,
                    _ => claim,
                };
            }

            later = date;
        }

        return claim;
    }
}
