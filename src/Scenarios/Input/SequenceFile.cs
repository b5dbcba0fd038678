using System.Numerics;
using NetSim.Phy.Access;
using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Input;

/// <summary>Spreading sequences from a CSV file, a row each: one number for each chip, or its real and imaginary parts.</summary>
internal static class SequenceFile
{
    /// <exception cref="InputException">The file holds anything else.</exception>
    public static ListedSequences Read(InputFile file, int length)
    {
        var table = new CsvTable(file);
        List<Complex[]> rows = [];
        int width = 0;
        foreach (CsvRow row in table.Rows())
        {
            width = width == 0 && (row.Cells.Length == length || row.Cells.Length == 2 * length) ? row.Cells.Length : width;
            if (row.Cells.Length != width)
            {
                throw file.Mistake(row.Line, $"This row has {row.Cells.Length} numbers, but sequences of {length} chips need {(width == 0 ? $"{length} or {2 * length}" : width)}.",
                    "Give every row one number for each chip, or each chip's real and imaginary parts side by side.");
            }

            Complex[] chips = [.. Enumerable.Range(0, length).Select(chip =>
                width == length ? Chip(table, row, chip) : new Complex(table.Number(row, 2 * chip), table.Number(row, (2 * chip) + 1)))];
            double largest = chips.Max(chip => Math.Max(Math.Abs(chip.Real), Math.Abs(chip.Imaginary)));
            rows.Add(largest > 0 ? [.. chips.Select(chip => chip / largest)] : throw file.Mistake(row.Line, "This sequence is all zeros.", "Delete the row."));
        }

        var sequences = rows.Count > 0 ? new ComplexMatrix(rows.Count, length) : throw file.Mistake(0, "The file holds no sequences.", "Write one in each row.");
        for (int row = 0; row < rows.Count; row++)
        {
            for (int chip = 0; chip < length; chip++)
            {
                sequences[row, chip] = rows[row][chip];
            }
        }

        return new ListedSequences(sequences);
    }

    /// <summary>A real number, or a complex one as NumPy and MATLAB write it: (0.5-1j), 0.5 - 1i, 2j.</summary>
    private static Complex Chip(CsvTable table, CsvRow row, int column)
    {
        double Part(string text)
        {
            string[] cells = new string[column + 1];
            cells[column] = text;
            try
            {
                return table.Number(new CsvRow(row.Line, cells), column);
            }
            catch (InputException)
            {
                throw table.NotANumber(row, column);
            }
        }

        string cell = table.Text(row, column).Trim('(', ')').Replace(" ", "", StringComparison.Ordinal).Replace("+-", "-", StringComparison.Ordinal);
        if (cell is not [_, .., 'i' or 'j' or 'I' or 'J'])
        {
            return table.Number(row, column);
        }

        int sign = cell.Length - 2;
        while (sign > 0 && (cell[sign] is not ('+' or '-') || cell[sign - 1] is 'e' or 'E'))
        {
            sign--;
        }

        return new Complex(sign > 0 ? Part(cell[..sign]) : 0, Part(cell[sign..^1]));
    }
}
