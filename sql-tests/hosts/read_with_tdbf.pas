{ usage: read_with_tdbf TABLE. Prints each live record as Free Pascal's TDbf reads it: the values in
  hexadecimal, between spaces, with a dash for NULL. }
program read_with_tdbf;

{$mode objfpc}{$H+}

uses
  SysUtils, DB, dbf;

function TextOf(Field: TField): RawByteString;
begin
  case Field.DataType of
    ftDate: Result := FormatDateTime('yyyy"-"mm"-"dd', Field.AsDateTime);
    ftDateTime: Result := FormatDateTime('yyyy"-"mm"-"dd hh":"nn":"ss', Field.AsDateTime);
    ftBoolean: Result := IntToStr(Ord(Field.AsBoolean));
  else
    Result := Field.AsString;
  end;
end;

var
  Table: TDbf;
  Field: TField;
  Character: Char;

begin
  Table := TDbf.Create(nil);
  Table.FilePathFull := GetCurrentDir;
  Table.TableName := ParamStr(1);
  Table.ReadOnly := True;
  Table.Open;
  while not Table.EOF do
  begin
    for Field in Table.Fields do
    begin
      if Field.IsNull then
        Write('-')
      else
        for Character in TextOf(Field) do
          Write(IntToHex(Ord(Character), 2));
      Write(' ');
    end;
    WriteLn;
    Table.Next;
  end;
  Table.Free;
end.
