using System.Text.Json;
using PdeBinaries.Markets;
using PdeBinaries.Products.Custom;
using PdeBinaries.Solvers.Claims;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>A contract's terms as text: JSON that can be read back, and a term sheet for people.</summary>
public static class ContractTerms
{
    /// <summary>The most levels of objects and lists within each other that terms may have.</summary>
    public const int MostDepth = 1000;

    private const int MostCharacters = 8 << 20;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = MostDepth,
    };

    /// <summary>Builds a contract from its parts as JSON.</summary>
    /// <param name="json">The terms.</param>
    /// <param name="calendar">Turns dates and tenors into years. Without one, a month is 1/12 and a day 1/365.</param>
    /// <exception cref="InvalidInputException">
    /// The terms are wrong or too large. Its field is the path to the bad part, such as <c>terms.then.sum[2].level</c>.
    /// </exception>
    public static Contract FromJson(string json, TermsCalendar? calendar = null)
    {
        ArgumentNullException.ThrowIfNull(json);
        if (json.Length > MostCharacters)
        {
            throw new InvalidInputException(
                Node.RootName,
                Invariant($"is longer than the limit of {MostCharacters} characters")
            );
        }

        using JsonDocument document = Parse(json);
        return new TermsReader(calendar).Read(new(document.RootElement));
    }

    /// <summary>A contract's parts as JSON, with times in years. Parts that it uses twice are named.</summary>
    /// <exception cref="NotSupportedException">The contract is not made of the parts that JSON has.</exception>
    public static string ToJson(Contract contract) => TermsWriter.Write(ClaimOf(contract));

    /// <summary>A contract in plain words, as numbered clauses.</summary>
    /// <param name="contract">The contract.</param>
    /// <param name="today">If given, times are shown as the calendar dates on which they fall.</param>
    /// <exception cref="NotSupportedException">The contract is not made of the parts that JSON has.</exception>
    public static string ToTermSheet(Contract contract, ValuationDate? today = null) =>
        TermSheet.Write(ClaimOf(contract), today);

    private static Claim ClaimOf(Contract contract)
    {
        ArgumentNullException.ThrowIfNull(contract);
        return contract.Claim is { } claim && !claim.AllParts().Any(part => part is SmoothPayment or PowerUnits)
            ? claim
            : throw new NotSupportedException(
                "only a contract that is built from payments, dates, levels and choices on one asset has such terms"
            );
    }

    private static JsonDocument Parse(string json)
    {
        try
        {
            return JsonDocument.Parse(json, Lenient);
        }
        catch (JsonException fault)
        {
            // The parser's message ends with its own position, which counts from 0.
            string cause = fault.Message.Split([" LineNumber:", " Change the reader options"], StringSplitOptions.None)[
                0
            ];
            string place = Invariant($"line {fault.LineNumber + 1}, position {fault.BytePositionInLine + 1}");
            throw new InvalidInputException(Node.RootName, $"is not valid JSON at {place}: {cause}");
        }
        catch (ArgumentException)
        {
            throw new InvalidInputException(Node.RootName, "is not valid Unicode text");
        }
    }
}
