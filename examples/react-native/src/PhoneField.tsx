import { useState } from 'react';
import { TextInput } from 'react-native';
import { formatPhone } from './phone';

export function PhoneField({ initial = '', ...rest }: { initial?: string }) {
  const [typed, setTyped] = useState(initial);
  return <TextInput {...rest} value={formatPhone(typed)} onChangeText={(text) => setTyped(text)} />;
}
